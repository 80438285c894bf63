"""`--scale auto`: a ladder of resolutions for each scale, on the largest component."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, renumber, rows_of, with_data
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_cycles import sample_afresh
from cyclemod.methods.component import Component
from cyclemod.methods.solvers import solve
from cyclemod.options import METHODS
from cyclemod.search.chance import against_chance
from cyclemod.search.choice import Choice, Searcher, no_candidates
from cyclemod.search.evidence import Judge
from cyclemod.search.ladder import above_the_ladder, ladder_for
from cyclemod.search.maximize import Search
from cyclemod.search.parts import Parts, weakening
from cyclemod.search.plan import Plan
from cyclemod.search.rings import Rings
from cyclemod.search.tempering import traffic

#: A factor of four apart, from the paper's down to the shortest cycle between two nodes.
SCALES = (np.inf, 32.0, 8.0, 2.0)
#: Candidates are many, and the edges refine them, so each gets this share of the usual rounds.
EFFORT = 0.05
#: Moving nodes changes the fitted resolution, but hardly a second time.
_FITS = 2
#: Shares stay this far from 0 and 1, where their logarithms are finite.
_NEARLY = 1e-9


def proposing(plan: Plan) -> Plan:
    """Return the plan of the maximizer that proposes partitions to this plan's method."""
    method = "qbar" if METHODS[plan.method].uses_cycles else "q"
    return replace(plan, method=method, cores=None, start_effort=None)


@kept_on_owner
def _edges_of(network: Network) -> Parts:
    """Return the largest strong component, as one part."""
    components = network.components
    return Parts.of(components.block(components.inside(traffic(network)), 0))


def propose(component: Component, plan: Plan, effort: float) -> Ints:
    """Maximize, and then let the edges move single nodes, for cycles say little of rare ones."""
    plan = proposing(plan).hurried(effort)
    return _settled(_edges_of(component.cycles.network), solve(component, plan).labels, plan.search)


def _settled(edges: Parts, labels: Ints, search: Search) -> Ints:
    """Move single nodes to the module that explains their edges best.

    The likelihood is a modularity with a fitted resolution (Newman, Phys. Rev. E 94, 2016).
    """
    total = edges.strength.sum()
    for _ in range(_FITS if total else 0):
        share = edges.weight_inside(labels.astype(np.int32), np.ones(1, bool)).sum() / total
        chance = np.square(np.bincount(labels, edges.strength) / total).sum()
        share, chance = np.clip([share, chance], _NEARLY, 1 - _NEARLY)
        if share <= chance + _NEARLY:
            break
        within, between = share / chance, (1 - share) / (1 - chance)
        resolution = (within - between) / np.log(within / between)
        fitted = Search(resolution / total, search.count, search.seed).on(edges.graph)
        labels = renumber(fitted.moved(labels, fixed=bool(search.count)))
    return labels


@kept_on_owner
def scan(cycles: Cycles, plan: Plan, free_resolution: bool) -> pd.DataFrame:
    """Return a row for each setting. None is `chosen` if the component has no modules."""
    if cycles.network.components.sizes[0] == 1:
        return no_candidates()
    judge, copy = Judge.of(edges := _edges_of(cycles.network)), _perturbed(cycles, plan)
    choice = Choice(judge, 1, edges.alone)
    rungs = ladder_for(edges.sizes) if free_resolution else [(plan.resolution, np.ones(1, bool))]
    scales = SCALES if METHODS[plan.method].uses_cycles else SCALES[:1]
    for done, scale in enumerate(scales):
        report_progress("Scanning scales", done / len(scales))
        search, again = (_searcher(Component(own, 0, scale), plan) for own in (cycles, copy))
        choice.descend(rungs, search, [again], 1, scale)
        if free_resolution:
            finer = above_the_ladder(edges.sizes, choice.resolution * choice.is_sharp)
            choice.descend(finer, search, [again], 1, scale)
    outcome = against_chance(edges, choice.labels, Rings(judge))
    return choice.table(is_taken=bool(outcome.passed[0] or outcome.is_thin[0]))


def _searcher(component: Component, plan: Plan) -> Searcher:
    def search(resolutions: Floats) -> Ints:
        at_rung = replace(plan, resolution=float(resolutions[0]))
        return propose(component, at_rung, EFFORT).astype(np.int32)

    return search


def _perturbed(cycles: Cycles, plan: Plan) -> Cycles:
    """Return a fresh sample of a perturbed network, which is too dear to repeat."""
    weights, places = cycles.network.weights, cycles.network.components.place.astype(np.int32)
    factors = weakening(places[rows_of(weights)], places[weights.indices], 1)
    network = replace(cycles.network, weights=with_data(weights, weights.data * factors))
    steps = max(cycles.steps or 0, limits.FEWEST_STEPS)
    return sample_afresh(network, steps, plan.seed + 1, plan.threads)
