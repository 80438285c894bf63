"""Overlapping modules: group the cycles by the modularity of the cycle graph, and project by B.

A node's affiliation to a module is the share of its flow that runs on that module's cycles.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import diags_array

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    csr_arrays,
    indicator,
    renumber,
    row_argmax,
    rows_of,
    with_data,
)
from cyclemod._utils.compiling import kernel
from cyclemod._utils.limits import DENSE_NODES
from cyclemod._utils.messages import warn
from cyclemod.cycles.communication.factored import Factored, Incidence
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.errors import ConvergenceError
from cyclemod.methods.component import Component, Part, check_count
from cyclemod.methods.qbar import best_qbar
from cyclemod.search.maximize import Objective, Search, maximize_explicit, move_nodes
from cyclemod.search.modularity import modularity
from cyclemod.search.plan import Plan

#: Reassigning ends at this relative gain, which a few rounds reach; the limit is only a guard.
_LEAST_GAIN, MAX_ROUNDS = 1e-4, 200
#: A single cycle is a module only with this share of some node: over half, and beyond noise.
_MAJORITY = 0.55


def solve(component: Component, plan: Plan) -> Part:
    graph, search = component.graph, plan.search
    check_count(plan, len(graph))
    check_count(plan, len(graph.weights), "a cycle")
    mass = graph.weights * graph.lengths
    if len(mass) <= DENSE_NODES:
        shared = Factored(Incidence(graph.incidence.columns), 1 / graph.pi).dense
        links = Sparse(shared * graph.weights * graph.weights[:, None])
        groups = maximize_explicit(links, mass, search)
    else:
        start = component.start_on_graph
        groups = _by_reassigning(
            graph, best_qbar(component, search) if start is None else start, search
        )
    part = component.fuzzy(_with_links_shared(graph, groups, search))
    assert part.fuzzy is not None
    if not (lacking := part.fuzzy.shape[1] - len(np.unique(part.labels))):
        return part
    warn(
        f"{lacking:,} of the overlapping modules hold the largest share of no node. Each was given "
        "the node that lies most in it; affiliations.csv has the shares."
    )
    return replace(part, labels=_with_every_module(part.labels, part.fuzzy))


def _projected(graph: CommunicationGraph, members: Sparse) -> Sparse:
    """Turn the cycle-by-module shares into the nodes' affiliations."""
    loads = with_data(members, members.data * graph.weights[rows_of(members)])
    flows = graph.incidence.columns @ loads
    return with_data(flows, flows.data / graph.pi[rows_of(flows)])


def _with_every_module(labels: Ints, shares: Sparse) -> Ints:
    """Give each empty module the item with the largest share in it, of those that can be spared."""
    labels, by_module = labels.copy(), Sparse(shares.T)
    sizes = np.bincount(labels, minlength=shares.shape[1])
    for module in np.flatnonzero(sizes == 0):
        item = np.argmax(np.where(sizes[labels] > 1, by_module[[module]].toarray()[0], -1))
        sizes[labels[item]] -= 1
        labels[item], sizes[module] = module, 1
    return labels


def _with_links_shared(graph: CommunicationGraph, groups: Ints, search: Search) -> Sparse:
    """Return the affiliations, with a cycle that links modules counted where its nodes lie.

    Were such a cycle given to one side, it would drag its far end along. It is one with half of
    its nodes in its own module or, if their number is free, one whose module has no node.
    """
    members = indicator(groups)
    affiliations = _projected(graph, members)
    if search.count:
        homes = _with_every_module(row_argmax(affiliations), affiliations)
    else:
        weak = (np.bincount(groups) == 1) & (affiliations.max(axis=0).toarray() < _MAJORITY)
        homes = row_argmax(with_data(affiliations, affiliations.data - weak[affiliations.indices]))
    used = np.unique(homes)
    homes = used[move_nodes(Objective.of(graph), renumber(homes), search)]
    held = graph.incidence.rows @ indicator(homes, members.shape[1])
    in_own_group = held[np.arange(len(groups)), groups]
    has_whole_cycle = np.bincount(groups, in_own_group == graph.lengths) > 0
    is_link = ((2 * in_own_group == graph.lengths) & has_whole_cycle[groups]) | ~np.isin(
        groups, used
    )
    by_nodes = diags_array(is_link / graph.lengths) @ held
    return _projected(graph, Sparse(diags_array(1.0 * ~is_link) @ members + by_nodes)[:, used])


def _by_reassigning(graph: CommunicationGraph, start: Ints, search: Search) -> Ints:
    """Move all cycles at once to the module that their nodes favour, until nothing is gained."""
    rows, mass = graph.incidence.rows, graph.weights * graph.lengths
    affiliations, best, value = indicator(start), start, -np.inf
    for attempt in range(MAX_ROUNDS):
        pull = search.resolution * (graph.pi @ affiliations) * (attempt > 0)
        groups = _favourites(rows.indptr, rows.indices, *csr_arrays(affiliations), pull)
        if search.count and len(np.unique(groups)) < search.count:
            groups = _with_every_module(groups, diags_array(graph.weights) @ rows @ affiliations)
        groups = renumber(groups)
        affiliations = _projected(graph, indicator(groups))
        inside = graph.pi[rows_of(affiliations)] @ affiliations.data**2
        reached = modularity(inside, np.bincount(groups, mass), search.resolution)
        if reached <= value + _LEAST_GAIN * abs(reached):
            return best
        best, value = groups, reached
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
