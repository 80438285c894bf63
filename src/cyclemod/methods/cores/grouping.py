"""Group disjoint cycles into cores: by eigenvectors at a clear gap, and else by Q̄."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    indicator,
    look_up,
    renumber,
    row_argmax,
    significant,
    sum_by,
    with_data,
)
from cyclemod._utils.messages import warn
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import spectrum
from cyclemod.cycles.sums import node_sums
from cyclemod.methods.cores.packing import eligible, heaviest_first, inside, pack, rival_packings
from cyclemod.search.attach import attach
from cyclemod.search.maximize import Objective, Search, maximize_groups, move_nodes
from cyclemod.search.plan import Plan


def find_cores(
    graph: CommunicationGraph, noise: Floats, best_qbar: Callable[[Search], Ints], plan: Plan
) -> tuple[Ints, bool | None]:
    """Return each node's core or -1, and whether a clear gap follows their number."""
    search, order = plan.search, heaviest_first(graph, noise)
    by_qbar = best_qbar(replace(search, count=None))
    within = pack(graph, order, by_qbar)
    holds_cycle = sum_by(by_qbar, 1.0 * (within >= 0)) > 0
    points = within if holds_cycle.all() else max(rival_packings(graph, order, within), key=np.max)
    available = int(points.max()) + 1
    if (search.count or available) == 1:
        return np.minimum(points, 0), True
    modes = spectrum(graph, threads=search.threads) if plan.use_gap else None
    count = search.count
    if not count and _are_rings(by_qbar, within):
        count = available
    elif not count and modes:
        count = modes.clear_gap(available)
    if not count and holds_cycle.sum() > 1:
        return renumber(np.where(within >= 0, by_qbar, -1)), False
    clear = bool(count and modes and modes.is_clear(count))
    if count == available:
        return points, clear
    if count and count > available:
        groups = best_qbar(search)
        return _completed(graph, groups, pack(graph, order, groups) >= 0), clear
    vectors = modes.vectors[:, modes.spread[:count]] if modes and clear else None
    groups = _grouped(graph, points, vectors, replace(search, count=count))
    return np.where(pack(graph, order, groups) >= 0, groups, -1), clear


def _are_rings(modules: Ints, points: Ints) -> bool:
    """Whether each module is filled by one cycle of several nodes, so that none needs grouping."""
    filled = points.min() >= 0 and points.max() == modules.max()
    return bool(filled and np.bincount(points).min() > 1)


def _grouped(
    graph: CommunicationGraph, points: Ints, vectors: Floats | None, search: Search
) -> Ints:
    """Return a group for each node, by grouping the points and then moving the other nodes."""
    objective = Objective.of(graph)
    groups = None if vectors is None else _group_by_eigenvectors(vectors, graph.pi, points)
    if groups is None:
        groups = maximize_groups(objective, points, search)
    # Self-loops add to a node's mass but link it to nobody, so they must not push it away.
    moving = replace(search, resolution=search.resolution * graph.moving_share)
    return _settle(objective, points, look_up(groups, points), moving)


def cores_within(graph: CommunicationGraph, groups: Ints, *, keep_all: bool) -> Ints:
    """Shrink trusted groups to the nodes that lie on some cycle inside their own group."""
    rows, counted = graph.incidence.rows, 1.0 * (inside(graph, groups) & eligible(graph))
    returning = node_sums(len(graph), rows.indptr, rows.indices, counted) > 0
    if keep_all or not returning.any():
        return _completed(graph, groups, returning)
    return renumber(np.where(returning, groups, -1))


def _completed(graph: CommunicationGraph, groups: Ints, in_core: Ints) -> Ints:
    """Give each group without a core its part of the cycle that carries most of its flow."""
    lacking = sum_by(groups, 1.0 * in_core) == 0
    if lacking.any():
        warn(
            "Too few cycles are disjoint for this number of modules, so some cores of CMSM are "
            "only part of a cycle."
        )
        held = Sparse(
            indicator(np.where(lacking[groups], groups, -1), len(lacking)).T
            @ graph.incidence.columns
        )
        cycle = row_argmax(with_data(held, significant(held.data * graph.weights[held.indices])))
        on_it = graph.incidence.columns[np.arange(len(graph)), cycle[groups]] > 0
        in_core = in_core | (lacking[groups] & on_it)
    return np.where(in_core, groups, -1)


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
