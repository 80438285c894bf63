"""The result in words: what was found, how sure it is, and how it was found."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.words import counted, joined, percent
from cyclemod.methods.auto.doubts import AGREEING
from cyclemod.options import METHODS, TITLES
from cyclemod.report.analysis import Analysis
from cyclemod.report.labels import told_apart
from cyclemod.report.periods import about_periods, method_of_periods
from cyclemod.report.summary import summary_of
from cyclemod.report.verdict import RULE, WORDINGS, about_modules, about_whole
from cyclemod.search.matching import agreement

#: Examples in a sentence, and the characters of each.
_EXAMPLES, _BRIDGES, _LONGEST = 3, 4, 40
#: A node is settled if it kept its module in this share of the repeated searches.
_SETTLED = 0.8
_SOURCES = {
    "sample": "were estimated by loop erasure from {steps:,} steps of the random walk",
    "trajectory": "were estimated by loop erasure from one walk of {steps:,} steps",
    "sequence": "were counted by loop erasure on the {steps:,} observed steps",
    "events": "were found by loop erasure on the traced amounts",
    "paths": "were counted by loop erasure on the observed paths",
    "exact": "were computed exactly",
    "peeling": "were found by peeling cycles off the flow",
    "basis": "are those of a cycle basis",
}


def found(analysis: Analysis) -> Iterator[str]:
    summary = summary_of(analysis)
    main, measure = analysis.view, analysis.account.traffic.of
    size = analysis.account.size()
    answer = analysis.recommendation
    if not (answer.has_modules or answer.is_prescribed):
        yield f"This {size} shows no modules that beat chance."
    else:
        by = "" if analysis.recommended else f" by {main.title}"
        yield f"This {size} has {counted(main.count, 'module')}{by}."
    if main.count > 1:
        modules = main.heaviest[:_EXAMPLES]
        named = zip(told_apart((main.names[k] for k in modules), _LONGEST), modules, strict=True)
        heaviest = [f"“{name}” ({percent(main.shares[module])})" for name, module in named]
        which = "The heaviest are" if main.count > _EXAMPLES else "They are"
        yield f"{which} {joined(heaviest)}, by their share of the {measure}."
        if analysis.account.tells_of_bridges:
            yield _about_bridges(analysis)
    yield from analysis.account.findings()
    if analysis.course:
        yield from about_periods(analysis.course)
    yield about_whole(summary["circulation"])
    yield from about_modules(main.circulation)


def _about_bridges(analysis: Analysis) -> str:
    main, scores = analysis.view, np.nan_to_num(analysis.bridges)
    if not scores.any():
        return "No edge joins two modules."
    nodes = np.argsort(-scores, kind="stable")[: min(_BRIDGES, np.count_nonzero(scores))]
    names = joined(told_apart(main.node_names(nodes), _LONGEST))
    share = percent(main.between.sum())
    measure = analysis.account.traffic.of
    return f"Of the {measure}, {share} goes between modules, most of all through {names}."


@kept_on_owner
def agreements(analysis: Analysis) -> dict[str, dict[str, float | None]]:
    """Return the AMI of each two methods, on the nodes to which both give a module."""
    labels = {key: view.labels for key, view in analysis.views.items()}
    table: dict[str, dict[str, float | None]] = {key: {} for key in labels}
    for first, first_labels in labels.items():
        for second, other in labels.items():
            both = (first_labels >= 0) & (other >= 0)
            if first in table[second]:
                table[first][second] = table[second][first]
            else:
                table[first][second] = (
                    agreement(first_labels[both], other[both]) if both.any() else None
                )
    return table


def certainty(analysis: Analysis, *, for_paper: bool = False) -> Iterator[str]:
    """A paper's methods have the strength already, and need no advice."""
    key, agreed = analysis.main.method, agreements(analysis)
    yield from analysis.account.certainty()
    figures, is_told = summary_of(analysis)["methods"][key], False
    if figures.get("has_modules") and figures["modules"] > 1:
        if figures["too_few_edges"]:
            yield "The edges are too few to tell whether the modules beat chance."
        elif (
            (strength := figures["strength"]) is not None
            and analysis.main.won_the_scan
            and not for_paper
        ):
            yield f"The modules beat random networks by {strength:.1f} standard deviations."
        how = "nearly the same" if figures["agreement"] >= AGREEING else "noticeably different"
        how = "the same" if figures["agreement"] >= 1 else how
        least = np.floor(100 * figures["agreement"]) / 100
        yield f"Other seeds give {how} modules: their AMI with these is {least:.2f}, out of 1."
        is_told = True
    if key in analysis.stability and len(shares := analysis.stability[key].dropna()):
        is_resampled = analysis.options.bootstrap or not analysis.recommended
        trials = "resamplings" if is_resampled else analysis.account.repeats
        settled, often = percent(np.mean(shares >= _SETTLED)), f"{_SETTLED:.0%} of the {trials}"
        yield f"{settled} of the nodes keep their module in at least {often}."
        is_told = True
    if (significant := figures["significant_modules"]) is not None:
        nulls = counted(analysis.nulls, "random network")
        yield f"Against {nulls}, {significant:,} of the modules are significant."
        is_told = True
    others = [
        f"{value:.2f} ({TITLES[method]})"
        for method, value in agreed[key].items()
        if method != key and value is not None
    ]
    if others:
        yield f"Other methods agree at an AMI of {joined(others)}."
    elif not (is_told or for_paper):
        yield "This run did not measure it; --bootstrap and --significance do."


def methods_paragraph(analysis: Analysis) -> str:
    summary = summary_of(analysis)
    main, figures = analysis.view, summary["methods"][analysis.main.method]
    kinds = joined([f"{count:,} {kind}" for kind, count in Counter(main.kinds).most_common()])
    size, wording = analysis.account.size(), WORDINGS[main.circulation.basis]
    sentences = [
        f"We analysed a {size} with cyclemod {summary['versions']['cyclemod']} "
        f"(seed {summary['search_seed']}), which builds on the cycle decomposition of Djurdjevac "
        "Conrad, Banisch and Schütte (arXiv:1407.8039).",
        *analysis.account.preparation(),
        _how_found(analysis, figures),
        f"This gave {counted(main.count, 'module')} ({kinds}).",
        f"For each we measured the share of its inner weight that comes back inside it "
        f"({wording.method}), and compared that with the share {wording.chance}.",
        RULE,
    ]
    if source := summary["decomposition"]:
        of = "of the observed weights, closed by an outside node, " * bool(summary["open"])
        sentences.append(
            f"Cycle weights {of}{_SOURCES[source].format(steps=summary['steps'] or 0)}."
        )
    sentences += analysis.account.methods()
    if analysis.course:
        sentences.append(method_of_periods(analysis.course))
    if count := analysis.options.bootstrap:
        sentences.append(f"Intervals are from {counted(count, 'bootstrap replicate')}.")
    if analysis.main.method in analysis.tests:
        sentences.append(
            f"Modules were tested against {counted(analysis.nulls, 'random network')}."
        )
    return " ".join([*sentences, *certainty(analysis, for_paper=True)])


def _how_found(analysis: Analysis, figures: dict[str, Any]) -> str:
    method, count = analysis.main.method, analysis.options.modules
    if "reason" in figures:
        return f"We used its recommended method. {figures['reason']}"
    fixed = f" Their number was set to {count:,}." if count else ""
    scale = f" and a scale of {figures['scale']:g} steps" if figures["scale"] else ""
    return (
        f"Modules were found by {TITLES[method]}, which {METHODS[method].help}, at a resolution of "
        f"{figures['resolution']:g}{scale}.{fixed}"
    )
