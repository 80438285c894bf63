"""The output folder of `cyclemod run`, written whole or not at all."""

import json
from pathlib import Path
from typing import Any

from cyclemod.analysis import Analysis
from cyclemod.atomic import staged
from cyclemod.output import tables
from cyclemod.output.summary import shown_eigenvalues
from cyclemod.plots.modules import modules_figure
from cyclemod.plots.spectrum import spectrum_figure
from cyclemod.plots.style import save
from cyclemod.runtime import report_progress
from cyclemod.spreadsheet import write_csv

#: Files that only some runs write. One left from an earlier run would mislead.
OPTIONAL_FILES = ("affiliations.csv",)


def write_folder(
    analysis: Analysis, summary: dict[str, Any], folder: Path, *, raw_names: bool = False
) -> None:
    report_progress("Writing results")
    cmsm = analysis.results.get("cmsm")
    makers = {
        "nodes.csv": tables.nodes_table,
        "modules.csv": tables.modules_table,
        "cycles.csv": tables.cycles_table,
    }
    if cmsm:
        makers["affiliations.csv"] = tables.affiliations_table
    with staged(folder, OPTIONAL_FILES) as stage:
        for name, make in makers.items():
            write_csv(make(analysis), stage / name, raw_names=raw_names)
        text = json.dumps(summary, indent=2, allow_nan=False, ensure_ascii=False)
        (stage / "summary.json").write_text(text + "\n", encoding="utf-8")
        gap = cmsm.count if cmsm and cmsm.clear_gap else None
        figure = spectrum_figure(analysis.spectrum, shown_eigenvalues(analysis), gap)
        save(figure, stage / "spectrum.png")
        save(modules_figure(list(analysis.results.values())), stage / "modules.png")
