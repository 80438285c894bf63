"""CMSM: cores built from whole cycles, a step that the paper leaves open, and affiliations."""

from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    indicator,
    look_up,
    renumber,
    significant,
)
from cyclemod._utils.compiling import kernel
from cyclemod._utils.messages import warn
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.sums import common_label, node_sums
from cyclemod.errors import InputError
from cyclemod.modules.attach import attach
from cyclemod.modules.committors import committors
from cyclemod.modules.component import Component, Part, check_count
from cyclemod.modules.optimize.maximize import (
    Objective,
    Search,
    best_qbar,
    maximize_groups,
    move_nodes,
)
from cyclemod.modules.plan import Plan

#: A self-loop can be a core if it carries more than this share of its node's flow.
STICKY = 0.5
#: Cycles that fewer batches saw are rare enough to tie by chance.
_RARE = 8


def solve(component: Component, plan: Plan) -> Part:
    cores, clear_gap = _cores(component, plan)
    part = component.fuzzy(committors(component.graph, cores, plan.threads), cores >= 0)
    return replace(part, clear_gap=clear_gap)


def _cores(component: Component, plan: Plan) -> tuple[Ints, bool | None]:
    """Return each node's core or -1, and whether the gap was clear, if one was looked for."""
    graph, members = component.graph, component.cycles.network.components.members(component.number)
    if plan.cores is not None and (wanted := np.count_nonzero(plan.cores[members] >= 0)):
        cores = renumber(plan.cores[graph.members])
        if np.count_nonzero(cores >= 0) < wanted:
            raise InputError("the sample missed a node of your cores; raise the number of steps")
        return cores, None
    if (start := component.start_on_graph) is not None:
        cores = _cores_within(graph, start)
        if cores.max() + 1 >= (plan.modules or 1):
            return cores, None
        warn("Too few of the scan's modules hold a cycle, so CMSM chose its cores without them.")
    return _find_cores(graph, plan)


@kernel
def _disjoint(starts: Ints, nodes: Ints, order: Ints, size: int) -> Ints:
    """Keep, in order, each cycle that shares no node with one kept; number them on their nodes."""
    points, count = np.full(size, -1), 0
    for cycle in order:
        free = True
        for node in nodes[starts[cycle] : starts[cycle + 1]]:
            if points[node] >= 0:
                free = False
                break
        if free:
            for node in nodes[starts[cycle] : starts[cycle + 1]]:
                points[node] = count
            count += 1
    return points


def _eligible(graph: CommunicationGraph) -> Mask:
    """Mark the cycles that can be part of a core."""
    rows = graph.incidence.rows
    sticky = graph.weights > STICKY * graph.pi[rows.indices[rows.indptr[:-1]]]
    return (graph.lengths > 1) | sticky


def _heaviest_first(graph: CommunicationGraph) -> Ints:
    """Return the eligible cycles, by falling weight."""
    lengths = graph.lengths
    # Of equally heavy cycles the longer holds more flow. But rare cycles tie by chance, and then
    # the shorter is the one more likely to be heavy in truth.
    preference = -lengths
    if graph.batches is not None:
        seen = np.bincount(graph.batches.indices, minlength=graph.batches.shape[1])[graph.chosen]
        preference = np.where(seen < _RARE, lengths, preference)
    order = np.lexsort((preference, -significant(graph.weights)))
    return order[_eligible(graph)[order]]


def _find_cores(graph: CommunicationGraph, plan: Plan) -> tuple[Ints, bool]:
    """Group disjoint heavy cycles into cores: by eigenvectors at a clear gap, and else by Q̄."""
    rows, order, search = graph.incidence.rows, _heaviest_first(graph), plan.search
    points = _disjoint(rows.indptr, rows.indices, order, len(graph))
    available = int(points.max()) + 1
    check_count(plan, available, "a core cycle of its own")
    single = np.minimum(points, 0)
    if available == 1 or search.count == 1:
        return single, True

    objective = Objective.of(graph)
    modes = spectrum(graph, threads=search.threads) if plan.use_gap else None
    count = search.count or (modes.clear_gap(available) if modes else None)
    if count is None:
        cores = _cycles_inside(graph, order, best_qbar(graph, search))
        return renumber(cores) if cores.max() >= 0 else single, False
    clear = modes is not None and modes.is_clear(count)
    if count == available:
        return points, clear
    groups = None
    if modes and clear:
        groups = _group_by_eigenvectors(modes.vectors[:, modes.spread[:count]], graph.pi, points)
    if groups is None:
        groups = maximize_groups(objective, points, replace(search, count=count))
    # Self-loops add to a node's mass but link it to nobody, so they must not push it away.
    moving = replace(search, resolution=search.resolution * graph.moving_share)
    settled = _settle(objective, points, look_up(groups, points), moving)
    return _cycles_inside(graph, order, settled), clear


def _cores_within(graph: CommunicationGraph, groups: Ints) -> Ints:
    """Shrink trusted groups to the nodes that lie on some cycle inside their own group."""
    rows = graph.incidence.rows
    inside = common_label(rows.indptr, rows.indices, groups.astype(np.int64)) >= 0
    counted = 1.0 * (inside & _eligible(graph))
    returning = node_sums(len(graph), rows.indptr, rows.indices, counted) > 0
    return renumber(np.where(returning, groups, -1))


def _cycles_inside(graph: CommunicationGraph, order: Ints, groups: Ints) -> Ints:
    """Shrink each group of nodes to disjoint cycles that stay inside it."""
    rows = graph.incidence.rows
    inside = order[common_label(rows.indptr, rows.indices, groups.astype(np.int64))[order] >= 0]
    return np.where(_disjoint(rows.indptr, rows.indices, inside, len(graph)) >= 0, groups, -1)


def _settle(objective: Objective, points: Ints, cores: Ints, search: Search) -> Ints:
    """Move each node to the group that suits it; only a group's heaviest cycle must stay.

    A heavy cycle may link two modules, and would otherwise drag its far end into the wrong core.
    """
    count = cores.max() + 1
    start = attach(objective.neighbours, cores)
    groups = move_nodes(objective, np.where(start < 0, count, start), search)
    heaviest = np.full(count, points.max())
    np.minimum.at(heaviest, cores[cores >= 0], points[cores >= 0])
    return np.where(np.isin(points, heaviest), cores, np.where(groups < count, groups, -1))


def _group_by_eigenvectors(vectors: Floats, pi: Floats, points: Ints) -> Ints | None:
    """Rotate the points onto the axes (Damle, Minden and Ying, Inf. Inference 8, 2019)."""
    members = indicator(points).T
    # Weighting by √π keeps noisy, rarely visited points from being picked as pivots.
    places = (members @ (vectors * pi[:, None])) / np.sqrt(members @ pi)[:, None]
    count = vectors.shape[1]
    pivots = qr(places.T, mode="r", pivoting=True)[1][:count]
    left, _, right = np.linalg.svd(places[pivots].T)
    groups = np.argmax(places @ (left @ right), axis=1)
    if len(np.unique(groups)) < count:
        warn("The eigenvectors do not tell the cores apart, so CMSM grouped them by Q̄.")
        return None
    return groups
