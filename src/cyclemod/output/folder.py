"""The files of `cyclemod run`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from cyclemod._utils.messages import note, report_progress
from cyclemod._utils.process import contained
from cyclemod._utils.threads import heard_in_order
from cyclemod.io.stored.cycles import save_cycles
from cyclemod.io.stored.model import MODEL_FILE, write_model
from cyclemod.io.writing.files import PRINTED, has_graphml
from cyclemod.io.writing.spreadsheet import guard, write_csv
from cyclemod.options import OutputOptions
from cyclemod.output.contents import Contents
from cyclemod.output.frames import Frames, saved_model
from cyclemod.output.graphs import links_in_graph, write_module_graph, write_network
from cyclemod.output.report.page import report_page
from cyclemod.output.summary import shown_eigenvalues
from cyclemod.output.tables import with_json_paths
from cyclemod.plots.eigenvalues import spectrum_figure
from cyclemod.plots.pictures import figure_of
from cyclemod.plots.selection import scan_figure
from cyclemod.plots.style import save
from cyclemod.plots.timeline import series_figure
from cyclemod.plots.timescales import timescales_figure


def _report_figures(contents: Contents) -> dict[str, Figure]:
    analysis, figures = contents.analysis, {}
    reference = analysis.reference
    gap = reference.count if reference.clear_gap else None
    if analysis.spectrum is not None:
        figures["spectrum"] = spectrum_figure(analysis.spectrum, shown_eigenvalues(analysis), gap)
    if analysis.options.scale == "auto" and reference.scan is not None and len(reference.scan):
        figures["scan"] = scan_figure(reference.scan)
    if kinetics := analysis.kinetics:
        figures["series"] = series_figure(kinetics.series, contents.atlas)
        figures["timescales"] = timescales_figure(
            kinetics, contents.atlas.colours(contents.findings.main)
        )
    return figures


def _notes_on_tables(contents: Contents, options: OutputOptions) -> list[str]:
    cycles, notes = contents.analysis.cycles, []
    if (listed := len(contents.tables["cycles"])) < (
        found := len(getattr(cycles, "whole", cycles))
    ):
        notes.append(
            f"cycles.csv lists {listed:,} of the {found:,} cycles, those with a meaningful "
            "weight; --all-cycles lists the rest too."
        )
    if (kept := len(links_in_graph(contents, options))) < (links := len(contents.tables["links"])):
        notes.append(
            f"modules.graphml has the {kept:,} heaviest of the {links:,} links in links.csv; "
            "--graphml writes all."
        )
    if not options.raw_names and any(guard(name) is not name for name in cycles.network.nodes):
        notes.append(
            "Names that a spreadsheet would run as formulas have a leading apostrophe in the CSV "
            "files; --raw-names turns that off."
        )
    return notes


def _write_data(contents: Contents, options: OutputOptions, stage: Path) -> None:
    analysis, raw_names = contents.analysis, options.raw_names
    for name, table in contents.tables.items():
        cells = with_json_paths(table) if name.endswith("cycles") else table
        write_csv(cells, stage / f"{name}.csv", raw_names=raw_names)
    save_cycles(analysis.cycles, stage / "cycles.npz")
    write_module_graph(contents, options, stage / "modules.graphml")
    if has_graphml(options, analysis.network.weights.nnz):
        write_network(contents, stage / "network.graphml")
    if analysis.kinetics:
        Frames.of(analysis).write(stage / "frames.csv", raw_names=raw_names)
        write_model(saved_model(analysis), stage / MODEL_FILE)


def _print_figure(contents: Contents, kind: str, stage: Path) -> None:
    save(figure_of(kind, contents.atlas), stage / f"{kind}.svg", stage / f"{kind}.png")


def _write_report(contents: Contents, summary: dict[str, Any], stage: Path) -> None:
    pictures = {}
    for name, figure in _report_figures(contents).items():
        save(figure, stage / f"{name}.png")
        pictures[name] = (stage / f"{name}.png").read_bytes()
    (stage / "report.html").write_text(report_page(contents, summary, pictures), encoding="utf-8")


@contained()
def write_files(contents: Contents, options: OutputOptions, stage: Path) -> dict[str, Any]:
    """Write every file but summary.json into an empty folder, and return the summary."""
    report_progress("Writing results")
    notes = _notes_on_tables(contents, options)
    summary = contents.summary | {"notes": [*contents.summary["notes"], *notes]}
    tasks: list[Callable[[], None]] = [
        *(partial(_print_figure, contents, kind, stage) for kind in PRINTED),
        partial(_write_data, contents, options, stage),
        partial(_write_report, contents, summary, stage),
    ]
    list(heard_in_order(lambda task: task(), tasks, contents.analysis.options.threads))
    for line in notes:
        note(line)
    return summary
