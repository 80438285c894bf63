"""The output folder of `cyclemod run`, written whole or not at all."""

import json
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from cyclemod._utils.graphml import write_graphml
from cyclemod._utils.messages import Messages, report_progress
from cyclemod._utils.process import contained
from cyclemod._utils.spreadsheet import guard, write_csv
from cyclemod.analysis import Analysis
from cyclemod.cycles.store import write_cycles
from cyclemod.options import OutputOptions
from cyclemod.output.destination import NO_INPUTS, Destination, Inputs
from cyclemod.output.files import ALL_FILES, has_graphml
from cyclemod.output.frames import write_frames
from cyclemod.output.report import report_page
from cyclemod.output.summary import shown_eigenvalues, summarize
from cyclemod.output.tables import all_tables, in_file_order
from cyclemod.plots.eigenvalues import spectrum_figure
from cyclemod.plots.module_map import modules_figure
from cyclemod.plots.selection import scan_figure
from cyclemod.plots.style import save
from cyclemod.plots.timeline import series_figure


def _earlier_files(folder: Path) -> set[str]:
    """Return the files that an earlier run wrote here. Any other is the user's own."""
    try:
        return ALL_FILES & set(json.loads((folder / "summary.json").read_bytes())["files"])
    except (OSError, ValueError, LookupError, TypeError):
        return set()


def _figures(analysis: Analysis) -> dict[str, Figure]:
    reference, results = analysis.reference, list(analysis.results.values())
    gap = reference.count if reference.clear_gap else None
    figures = {"modules": modules_figure(results)}
    if analysis.spectrum is not None:
        figures["spectrum"] = spectrum_figure(analysis.spectrum, shown_eigenvalues(analysis), gap)
    if analysis.options.scale == "auto" and reference.scan is not None and len(reference.scan):
        figures["scan"] = scan_figure(reference.scan)
    if analysis.known.trajectories:
        figures["series"] = series_figure(analysis.known.trajectories, results)
    return figures


@contained()
def write_folder(
    analysis: Analysis,
    folder: Path,
    options: OutputOptions,
    messages: Messages,
    *,
    exclusive: bool = False,
    inputs: Inputs = NO_INPUTS,
) -> dict[str, Any]:
    """Write every file, and return the summary. An `exclusive` folder holds no user's files."""
    network, cycles, summary = analysis.network, analysis.cycles, summarize(analysis, messages)
    raw_names, destination = options.raw_names, Destination(folder, inputs)
    report_progress("Writing results")
    tables = all_tables(analysis, all_cycles=options.all_cycles)
    if (listed := len(tables["cycles"])) < (found := len(getattr(cycles, "whole", cycles))):
        summary["notes"].append(
            f"cycles.csv lists {listed:,} of the {found:,} cycles, those with a meaningful "
            "weight; --all-cycles lists the rest too."
        )
    if not raw_names and any(guard(name) is not name for name in network.nodes):
        summary["notes"].append(
            "Names that a spreadsheet would run as formulas have a leading apostrophe in the CSV "
            "files; --raw-names turns that off."
        )

    def earlier() -> set[str]:
        return ALL_FILES if exclusive else _earlier_files(folder)

    summary["notes"] += [
        f"{name} is from an earlier run, and was kept because it is an input."
        for name in sorted(earlier() - set(inputs.unchanged))
        if destination.input_at(name)
    ]
    with destination.staged("summary.json", earlier) as stage:
        for name, table in tables.items():
            write_csv(table, stage / f"{name}.csv", raw_names=raw_names)
        write_cycles(cycles, stage / "cycles.npz", thin=not options.all_cycles)
        if has_graphml(options, network.weights.nnz):
            columns = tables["nodes"].drop(columns="node").set_axis(network.labels)
            write_graphml(network.weights, columns, stage / "network.graphml")
        if frames := analysis.known.trajectories:
            write_frames(frames, in_file_order(analysis), stage / "frames.csv", raw_names=raw_names)
        pictures = {}
        for name, figure in _figures(analysis).items():
            save(figure, stage / f"{name}.png")
            pictures[name] = (stage / f"{name}.png").read_bytes()
        page = report_page(analysis, summary, tables, pictures)
        (stage / "report.html").write_text(page, encoding="utf-8")
        summary["files"] = sorted(["summary.json", *(path.name for path in stage.iterdir())])
        text = json.dumps(summary, indent=2, allow_nan=False, ensure_ascii=False)
        (stage / "summary.json").write_text(text + "\n", encoding="utf-8")
    return summary
