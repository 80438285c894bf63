"""The files of `cyclemod run`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from cyclemod._utils.messages import note, report_progress
from cyclemod._utils.process import contained
from cyclemod._utils.threads import heard_in_order
from cyclemod.io.contents import write_contents
from cyclemod.io.stored.cycles import save_cycles
from cyclemod.io.writing.files import has_graphml
from cyclemod.io.writing.spreadsheet import guard, write_csv
from cyclemod.options import OutputOptions
from cyclemod.report.analysis import Analysis
from cyclemod.report.graphs import links_in_graph, write_module_graph, write_network
from cyclemod.report.page.page import printed, report_page
from cyclemod.report.plots.alluvial import draw_alluvial, layout_of
from cyclemod.report.plots.atlas import atlas_of
from cyclemod.report.plots.eigenvalues import spectrum_figure
from cyclemod.report.plots.pictures import figure_of, for_print
from cyclemod.report.plots.return_times import return_times_figure
from cyclemod.report.plots.selection import scan_figure
from cyclemod.report.plots.style import save_both
from cyclemod.report.plots.timeline import series_figure
from cyclemod.report.plots.timescales import timescales_figure
from cyclemod.report.summary import shown_eigenvalues, summary_of
from cyclemod.report.tables import as_in_file, tables_of

#: How to draw each of `Account.pictures`.
_DRAWINGS: dict[str, Callable[..., Figure]] = {
    "return_times": return_times_figure,
    "series": series_figure,
    "timescales": timescales_figure,
}


def _report_figures(analysis: Analysis) -> dict[str, Figure]:
    figures = {}
    reference = analysis.reference
    gap = reference.count if reference.clear_gap else None
    if analysis.spectrum is not None:
        figures["spectrum"] = spectrum_figure(analysis.spectrum, shown_eigenvalues(analysis), gap)
    if analysis.options.scale == "auto" and reference.scan is not None and len(reference.scan):
        figures["scan"] = scan_figure(reference.scan)
    for name, subject in analysis.account.pictures().items():
        figures[name] = _DRAWINGS[name](subject, atlas_of(analysis))
    return figures


def _notes_on_tables(analysis: Analysis, options: OutputOptions) -> list[str]:
    cycles, notes = analysis.cycles, []
    if (listed := len(tables_of(analysis)["cycles"])) < (
        found := len(getattr(cycles, "whole", cycles))
    ):
        notes.append(
            f"cycles.csv lists {listed:,} of the {found:,} cycles, those with a meaningful "
            "weight; --all-cycles lists the rest too."
        )
    if (kept := len(links_in_graph(analysis, options))) < (
        links := len(tables_of(analysis)["links"])
    ):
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


def _write_data(analysis: Analysis, options: OutputOptions, stage: Path) -> None:
    raw_names = options.raw_names
    for name, table in tables_of(analysis).items():
        cells = as_in_file(table) if name.endswith(("cycles", "trips")) else table
        write_csv(cells, stage / f"{name}.csv", raw_names=raw_names)
    save_cycles(analysis.cycles, stage / "cycles.npz")
    write_module_graph(analysis, options, stage / "modules.graphml")
    if has_graphml(options, analysis.network.weights.nnz):
        write_network(analysis, stage / "network.graphml")
    write_contents(analysis.account.files(), stage, raw_names=raw_names)


def _print_figure(analysis: Analysis, kind: str, stage: Path) -> None:
    if kind == "alluvial":
        save_both(for_print(draw_alluvial, layout_of(analysis)), stage / kind)
    else:
        save_both(figure_of(kind, atlas_of(analysis)), stage / kind)


def _write_report(analysis: Analysis, summary: dict[str, Any], stage: Path) -> None:
    pictures = {}
    for name, figure in _report_figures(analysis).items():
        save_both(figure, stage / name)
        pictures[name] = (stage / f"{name}.png").read_bytes()
    (stage / "report.html").write_text(report_page(analysis, summary, pictures), encoding="utf-8")


@contained()
def write_files(analysis: Analysis, stage: Path) -> dict[str, Any]:
    """Write every file but summary.json into an empty folder, and return the summary."""
    report_progress("Writing results")
    options = analysis.run.writing
    notes = _notes_on_tables(analysis, options)
    summary = summary_of(analysis) | {"notes": [*summary_of(analysis)["notes"], *notes]}
    tasks: list[Callable[[], None]] = [
        *(partial(_print_figure, analysis, kind, stage) for kind in printed(analysis)),
        partial(_write_data, analysis, options, stage),
        partial(_write_report, analysis, summary, stage),
    ]
    list(heard_in_order(lambda task: task(), tasks, analysis.options.threads))
    for line in notes:
        note(line)
    return summary
