"""Which files each command writes. The workflow asks before any job, so this imports little."""

from cyclemod._utils.limits import GRAPHML_EDGES
from cyclemod.options import METHODS, AnalysisOptions, OutputOptions

#: Every result has this file, which lists the others.
SUMMARY = "summary.json"
#: The pictures for print, each as PNG and as SVG.
PRINTED = ("modules", "network", "matrix")
_USUAL_FILES = {
    *("nodes.csv", "modules.csv", "links.csv", "cycles.csv", "module_cycles.csv", "cycles.npz"),
    *(f"{name}.{form}" for name in PRINTED for form in ("png", "svg")),
    *("modules.graphml", "spectrum.png", "report.html", SUMMARY),
}
#: What each kind of input in `options.READING` adds.
_FILES_OF_KIND = {
    "sequence": {
        *("frames.csv", "dwell_times.csv", "passage_times.csv", "series.png", "model.npz"),
        *("transitions.csv", "timescales.csv", "markov_test.csv", "typical_frames.csv"),
        "timescales.png",
    },
    "time": {"round_trips.csv", "return_times.csv", "return_times.png"},
}
_SCAN_FILES = {"scan.csv", "scan.png"}
AUDIT_FILES = {"modules.csv", SUMMARY}
_CHANGES = {"cycle_changes.csv", "rate_changes.csv", "compare.html", SUMMARY}
#: A comparison of two results, and what a comparison of two series adds to their joint result.
COMPARED_RESULTS = _CHANGES | {"module_matches.csv", "moved_nodes.csv"}
COMPARED_SERIES = _CHANGES | {"populations.csv"}
COMPARISON_FILES = COMPARED_RESULTS | COMPARED_SERIES
ALL_FILES = {
    *_USUAL_FILES.union(_SCAN_FILES, COMPARISON_FILES, *_FILES_OF_KIND.values()),
    *("affiliations.csv", "intervals.csv", "levels.csv", "make_up.csv", "network.graphml"),
}


def has_graphml(options: OutputOptions, edges: float) -> bool:
    return edges <= GRAPHML_EDGES if options.graphml is None else options.graphml


def planned_files(
    analysis: AnalysisOptions, output: OutputOptions, *, kind: str, edges: float
) -> set[str]:
    """Return the files that a run with these options will write."""
    names = _USUAL_FILES.union(_FILES_OF_KIND.get(kind, ()))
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
