"""Overlapping modules: group the cycles by the modularity of the cycle graph, and project by B.

A node's affiliation to a module is the share of its flow that runs on that module's cycles.
"""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, indicator, renumber, rows_of, with_data
from cyclemod._utils.compiling import kernel
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.communication.factored import Factored, Incidence
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.errors import ConvergenceError
from cyclemod.modules.component import Component, Part, check_count
from cyclemod.modules.optimize.maximize import Search, best_qbar, maximize_explicit
from cyclemod.modules.plan import Plan

#: Reassigning ends at this relative gain, which a few rounds reach; the limit is only a guard.
_LEAST_GAIN, MAX_ROUNDS = 1e-4, 200


def solve(component: Component, plan: Plan) -> Part:
    graph, search = component.graph, plan.search
    check_count(plan, len(graph.weights), "a cycle")
    mass = graph.weights * graph.lengths
    if len(mass) <= DENSE_NODES:
        shared = Factored(Incidence(graph.incidence.columns), 1 / graph.pi).dense
        links = Sparse(shared * graph.weights * graph.weights[:, None])
        return component.fuzzy(_projected(graph, maximize_explicit(links, mass, search)))
    if (start := component.start_on_graph) is None:
        start = best_qbar(graph, search)
    return component.fuzzy(_by_reassigning(graph, mass, start, search))


def _projected(graph: CommunicationGraph, groups: Ints) -> Sparse:
    members = indicator(groups)
    flows = graph.incidence.columns @ with_data(members, graph.weights[groups >= 0])
    return with_data(flows, flows.data / graph.pi[rows_of(flows)])


def _by_reassigning(graph: CommunicationGraph, mass: Floats, start: Ints, search: Search) -> Sparse:
    """Move all cycles at once to the module that their nodes favour."""
    rows, value = graph.incidence.rows, -np.inf
    best = affiliations = indicator(start)
    for attempt in range(MAX_ROUNDS):
        parts = (affiliations.indptr, affiliations.indices, affiliations.data)
        pull = search.resolution * (graph.pi @ affiliations) * (attempt > 0)
        groups = renumber(_favourites(rows.indptr, rows.indices, *parts, pull))
        if search.count and groups.max() + 1 < search.count:
            return best
        affiliations = _projected(graph, groups)
        inside = graph.pi[rows_of(affiliations)] @ affiliations.data**2
        reached = inside - search.resolution * np.square(np.bincount(groups, mass)).sum()
        if reached <= value + _LEAST_GAIN * abs(reached):
            return best
        best, value = affiliations, reached
    raise ConvergenceError("the grouping of cycles", MAX_ROUNDS, value)


@kernel
def _favourites(
    starts: Ints, nodes: Ints, rows: Ints, modules: Ints, shares: Floats, pull: Floats
) -> Ints:
    """Return for each cycle the module with the most mean affiliation less pull."""
    best, sums = np.zeros(len(starts) - 1, np.int64), np.zeros(len(pull))
    met = np.empty(len(pull), np.int64)
    for cycle in range(len(best)):
        count, top = 0, -np.inf
        for node in nodes[starts[cycle] : starts[cycle + 1]]:
            for entry in range(rows[node], rows[node + 1]):
                if sums[modules[entry]] == 0 and shares[entry] > 0:
                    met[count], count = modules[entry], count + 1
                sums[modules[entry]] += shares[entry]
        for module in met[:count]:
            worth = sums[module] / (starts[cycle + 1] - starts[cycle]) - pull[module]
            if worth > top:
                best[cycle], top = module, worth
            sums[module] = 0
    return best
