"""`--scale auto`: a ladder of resolutions for each scale, on the largest component."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.open_cycles import sample_afresh
from cyclemod.cycles.reweighting import reweighted_edges
from cyclemod.methods.component import Component
from cyclemod.methods.solvers import solve
from cyclemod.options import METHODS
from cyclemod.search.evidence import EdgeModel
from cyclemod.search.ladder import Candidate, as_table, climb, winner
from cyclemod.search.plan import Plan

#: A factor of four apart, from the paper's down to the shortest cycle between two nodes.
SCALES = (np.inf, 32.0, 8.0, 2.0)
#: Candidates are many, and the edges refine them, so each gets this share of the usual rounds.
EFFORT = 0.05


def proposing(plan: Plan) -> Plan:
    """Return the plan of the maximizer that proposes partitions to this plan's method."""
    method = "qbar" if METHODS[plan.method].uses_cycles else "q"
    return replace(plan, method=method, cores=None, start_effort=None)


def propose(component: Component, model: EdgeModel, plan: Plan, effort: float) -> Ints:
    """Maximize, and then let the edges move single nodes, for cycles say little of rare ones."""
    plan = proposing(plan).hurried(effort)
    return model.settle(solve(component, plan).labels, plan.search)


@kept_on_owner
def scan(cycles: Cycles, plan: Plan, free_resolution: bool) -> pd.DataFrame:
    """Return a row for each setting. None is `chosen` if no partition has any evidence."""
    if cycles.network.components.sizes[0] == 1:
        return as_table([], None)
    model, uses_cycles = (
        EdgeModel.of_largest_component(cycles.network),
        METHODS[plan.method].uses_cycles,
    )

    def ladder(scale: float) -> list[Candidate]:
        search = partial(_at, Component(cycles, 0, scale), model, plan)
        return climb(search, model, None if free_resolution else plan.resolution, scale)

    candidates: list[Candidate] = []
    scales = SCALES if uses_cycles else SCALES[:1]
    for done, rungs in enumerate(in_threads(ladder, scales, plan.threads), start=1):
        report_progress("Scanning scales", done / len(scales))
        candidates += rungs
    ranked = [candidate for candidate in candidates if candidate.beats_chance]
    if not ranked:
        return as_table(candidates, None)
    if uses_cycles:
        # Edges alone would cut a thick ring into arcs, though the flow circles it for long.
        modes = spectrum(CommunicationGraph.of(cycles), threads=plan.threads)
        ranked = [
            candidate for candidate in ranked if candidate.count in modes.separated_counts()[-1:]
        ] or ranked
    report_progress("Perturbing the edges")
    return as_table(candidates, winner(ranked, [_on_perturbed(cycles, plan)], plan.threads))


def _at(component: Component, model: EdgeModel, plan: Plan, resolution: float) -> Ints:
    return propose(component, model, replace(plan, resolution=resolution), EFFORT)


def _on_perturbed(cycles: Cycles, plan: Plan) -> Callable[[Candidate], Ints]:
    """Return the search on a fresh sample of a perturbed network, which is too dear to repeat."""
    rng = np.random.default_rng([plan.seed, 1])
    network = replace(cycles.network, weights=reweighted_edges(cycles.network.weights, rng))
    steps = max(cycles.steps or 0, limits.FEWEST_STEPS)
    sample = sample_afresh(network, steps, int(rng.integers(2**32)), plan.threads)
    model = EdgeModel.of_largest_component(network)
    return lambda candidate: _at(
        Component(sample, 0, candidate.scale), model, plan, candidate.resolution
    )
