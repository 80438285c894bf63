"""Warnings about an analysis, in plain words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.words import joined
from cyclemod.cycles.entropy import entropy_production
from cyclemod.cycles.open_cycles import OpenCycles, has_one_way_paths
from cyclemod.cycles.walk.balance import are_probabilities, displaced, imbalance, leak, trap
from cyclemod.methods.auto.doubts import doubts
from cyclemod.options import FEWEST_NULLS, METHODS, TITLES, TOLERANCE
from cyclemod.report.analysis import Analysis
from cyclemod.report.fonts import font_warnings
from cyclemod.search.partition import Partition

#: Shares of the nodes, and of the steps, that the paper's methods may leave out without a word.
_FEW_NODES, _FEW_STEPS = 0.1, 0.05
#: Entropy production below this is rounding error.
_REVERSIBLE = 1e-14
#: Observed flows should balance. Other weights need not, so only a gross imbalance is a hint.
_IMBALANCE_OF_FLOWS, _IMBALANCE_OF_WEIGHTS = 0.01, 0.2
#: Shares of the steady flow, on other edges than the weights or in a trap, that shape the modules.
_FAR_FROM_WEIGHTS, _MUCH_IN_TRAP = 0.3, 0.25
#: No figure names a node or a module that is less busy than so many others.
_DRAWN_NODES = 5000
_TRY_OPEN = "--open splits the weights as they are into what circulates and what passes one way."
_TRY_ATTACH = " The paper's methods give them no module, or with --attach their neighbours'."


class Caution(NamedTuple):
    text: str
    #: The methods that it concerns beside the cycles, or None if it concerns the whole result.
    methods: tuple[str, ...] | None = None


@kept_on_owner
def cautions(analysis: Analysis) -> list[Caution]:
    """Return every warning of the run, with those about the whole result first."""
    others, has_walk = tuple(analysis.others), len(analysis.cycles) > 0
    on_cycles = tuple(name for name in others if METHODS[name].uses_cycles)
    said, searched = analysis.run.messages.warnings, analysis.search_warnings
    found: list[tuple[Iterable[str], tuple[str, ...] | None]] = [(_about_chance(analysis), None)]
    if has_walk:  # Else one-way paths may still have been sampled.
        found += [
            *((check(analysis), None) for check in (_about_flow, _about_nulls)),
            (analysis.account.cautions(), None),
            *((check(analysis), others) for check in (_about_components, _about_balance)),
            (analysis.account.cycle_cautions(), others),
            (_about_missed(analysis), on_cycles),
            *((_about_gap(result), (name,)) for name, result in analysis.others.items()),
        ]
    names = analysis.view.node_names(analysis.account.traffic.busiest[:_DRAWN_NODES])
    found += [
        (_about_sample(analysis), on_cycles),
        (searched, others),
        ([text for text in said if text not in searched], None),
        (font_warnings([*names, *analysis.view.names[:_DRAWN_NODES]]), None),
    ]
    listed = [Caution(text, methods) for texts, methods in found for text in texts]
    return sorted(listed, key=lambda caution: caution.methods is not None)


def cautions_by_subject(analysis: Analysis) -> dict[str, list[str]]:
    """Group the warnings by what they concern. Those that concern the answer have the key ""."""
    groups: dict[str, list[str]] = {"": []}
    for text, methods in cautions(analysis):
        subject = ""
        if methods is not None and analysis.main.method not in methods:
            titles = [TITLES[name] for name in methods]
            is_own = len(methods) == 1 < len(analysis.others)
            subject = joined(titles if is_own else ["the cycles", *titles])
        groups.setdefault(subject, []).append(text)
    return groups


def warnings_of(analysis: Analysis) -> list[str]:
    """Return them as one list, in which each says what it concerns."""
    return [
        text + f" This concerns only {subject}." * bool(subject)
        for subject, texts in cautions_by_subject(analysis).items()
        for text in texts
    ]


def _about_chance(analysis: Analysis) -> list[str]:
    answer = analysis.recommendation
    if not analysis.recommended and answer.has_modules:  # Its doubts are not the other methods'.
        return []
    splitting = [TITLES[name] for name, found in analysis.others.items() if found.count > 1]
    noise = f" The modules of {', '.join(splitting)} may therefore be noise." if splitting else ""
    return doubts(answer, analysis.network, noise)


def _about_components(analysis: Analysis) -> Iterator[str]:
    network = analysis.network
    labels = network.components.labels
    if (acyclic := np.mean(labels < 0)) >= _FEW_NODES:
        advice = "" if analysis.options.attach else _TRY_ATTACH
        yield f"{acyclic:.0%} of the nodes are acyclic: they lie on no cycle.{advice}"
    if (aside := np.mean(labels > 0)) >= _FEW_NODES:
        yield (
            f"{aside:.0%} of the nodes lie in other strong components than the largest. The "
            "paper's methods analyse each alone, and Q̄, Q and the spectrum leave them out."
        )
    if isinstance(analysis.cycles, OpenCycles):  # What leaves a component is on its paths.
        return
    if (lost := leak(network.weights, network.walk)) >= _FEW_STEPS:
        advice = "" if network.kind == "rates" else " --open keeps them, on one-way paths."
        yield (
            f"{lost:.0%} of the steps would leak out of the largest component and never return. "
            f"Those edges are ignored, so the cycles describe only the flow that stays.{advice}"
        )


def _about_flow(analysis: Analysis) -> Iterator[str]:
    walk = analysis.network.walk
    has_paths = has_one_way_paths(analysis.cycles)
    is_judged = has_paths or analysis.account.has_own_arrow
    if not is_judged and entropy_production(analysis.cycles) < _REVERSIBLE * walk.unit[0]:
        yield (
            "The walk is reversible: each cycle is as heavy as its reversal, so direction adds "
            "nothing here."
        )


def _about_balance(analysis: Analysis) -> Iterator[str]:
    """Say in one warning how the steady flow departs from the weights."""
    network, weights, walk = analysis.network, analysis.network.weights, analysis.network.walk
    if isinstance(analysis.cycles, OpenCycles) or network.kind == "rates":
        return
    observed = network.kind == "flows" or analysis.cycles.is_observed
    if not observed and are_probabilities(weights):
        return
    findings, excess = [], imbalance(weights, walk)
    share, worst = abs(excess).sum() / 2, network.nodes[abs(excess).argmax()]
    weighted = np.ptp(weights.data) > 0
    if share > _IMBALANCE_OF_FLOWS if observed else weighted and share > _IMBALANCE_OF_WEIGHTS:
        findings.append(
            f"{'The flows' if observed else 'If the weights are observed flows, they'} are not "
            f"balanced: {share:.0%} of the total enters a node and does not leave it, most of all "
            f"at {worst!r}."
        )
    nodes, steady, weight_share = trap(weights, walk)
    if steady > _MUCH_IN_TRAP:
        first = repr(network.nodes[nodes[0]])
        holders = (
            f"{first} holds" if len(nodes) == 1 else f"{len(nodes):,} nodes, led by {first}, hold"
        )
        findings.append(
            f"The steady flow of the walk piles up in a trap: {holders} {steady:.0%} of it, but "
            f"only {weight_share:.1%} of the weight."
        )
    elif (moved := displaced(weights, walk)) > _FAR_FROM_WEIGHTS or findings:
        findings.append(
            f"The steady flow of the walk moves {moved:.0%} of the weight to other edges."
        )
    if findings:
        yield " ".join([*findings, _TRY_OPEN])


def _about_sample(analysis: Analysis) -> Iterator[str]:
    cycles = analysis.cycles
    if cycles.source not in ("sample", "trajectory"):
        return
    flag = "--max-steps" if cycles.stopped_by == "budget" else "--steps"
    if cycles.stopped_by != "tolerance" and cycles.flow_residual > TOLERANCE:
        yield (
            f"Too few steps for precise cycle weights: the flow residual is "
            f"{cycles.flow_residual:.2g} after {cycles.steps:,}. Raise {flag} to lower it."
        )
    elif cycles.stopped_by == "budget":
        yield (
            f"The budget of {cycles.steps:,} steps ran out before the tolerance was met and both "
            f"halves of the sample agreed. Raise {flag}, or see each node's stability."
        )


def _about_missed(analysis: Analysis) -> Iterator[str]:
    results = analysis.results.values()
    if missed := max(np.sum(result.missed) for result in results):
        yield (
            f"No cycle that was found passes through {missed:,} of the nodes. They took the "
            "module of their neighbours, and are marked as attached."
        )


def _about_gap(result: Partition) -> Iterator[str]:
    if result.clear_gap is False:
        yield (
            "The spectrum has no clear gap for this number of modules, so CMSM grouped its cores "
            "by Q̄. Other numbers may fit as well; try --scale auto."
        )


def _about_nulls(analysis: Analysis) -> Iterator[str]:
    if 0 < analysis.nulls < FEWEST_NULLS:
        yield f"With fewer than {FEWEST_NULLS} nulls no module can be significant."
