"""Which files each command writes. The workflow asks before any job, so this imports little."""

from cyclemod._utils.limits import GRAPHML_EDGES
from cyclemod.options import METHODS, AnalysisOptions, OutputOptions

#: Every result has this file, which lists the others.
SUMMARY = "summary.json"
#: The pictures of a partition that every run draws.
PRINTED = ("modules", "network", "matrix", "cycle")


def _figures(*names: str) -> set[str]:
    return {f"{name}.{form}" for name in names for form in ("png", "svg")}


_USUAL_FILES = _figures(*PRINTED, "spectrum") | {
    *("nodes.csv", "modules.csv", "links.csv", "cycles.csv", "module_cycles.csv", "cycles.npz"),
    *("modules.graphml", "report.html", SUMMARY),
}
#: What each kind of input in `options.READING` adds.
_FILES_OF_KIND = {
    "sequence": {
        *("frames.csv", "dwell_times.csv", "passage_times.csv", "model.npz"),
        *("transitions.csv", "timescales.csv", "markov_test.csv", "typical_frames.csv"),
        *_figures("series", "timescales"),
    },
    "time": {"round_trips.csv", "return_times.csv", *_figures("return_times")},
}
_SCAN_FILES = {"scan.csv", *_figures("scan")}
_COURSE = {"module_changes.csv", *_figures("alluvial")}
_PERIOD_FILES = _COURSE | {"periods.csv", "period_modules.csv", "period_moves.csv"}
AUDIT_FILES = {"modules.csv", SUMMARY}
_CHANGES = {"cycle_changes.csv", "rate_changes.csv", "compare.html", SUMMARY}
#: A comparison of results, and what a comparison of series adds to their joint result.
COMPARED_RESULTS = (
    _CHANGES | _COURSE | {"module_matches.csv", "moved_nodes.csv", "compared_modules.csv"}
)
COMPARED_SERIES = _CHANGES | {"populations.csv"}
COMPARISON_FILES = COMPARED_RESULTS | COMPARED_SERIES
ALL_FILES = {
    *_USUAL_FILES.union(_SCAN_FILES, _PERIOD_FILES, COMPARISON_FILES, *_FILES_OF_KIND.values()),
    *("affiliations.csv", "intervals.csv", "levels.csv", "make_up.csv", "network.graphml"),
}


def has_graphml(options: OutputOptions, edges: float) -> bool:
    return edges <= GRAPHML_EDGES if options.graphml is None else options.graphml


def planned_files(
    analysis: AnalysisOptions,
    output: OutputOptions,
    *,
    kind: str,
    edges: float,
    has_periods: bool = False,
) -> set[str]:
    """Return the files that a run with these options will write."""
    names = _USUAL_FILES.union(_FILES_OF_KIND.get(kind, ()))
    if has_periods:
        names |= _PERIOD_FILES
    if analysis.scale == "auto":
        names |= _SCAN_FILES
    if analysis.nodes is not None:
        names.add("make_up.csv")
    if analysis.bootstrap:
        names.add("intervals.csv")
    if any(METHODS[name].is_whole for name in analysis.methods):
        names.add("levels.csv")
    if any(METHODS[name].is_fuzzy for name in analysis.methods):
        names.add("affiliations.csv")
    if has_graphml(output, edges):
        names.add("network.graphml")
    return names
