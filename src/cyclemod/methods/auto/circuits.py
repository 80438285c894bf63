"""Modules that only cycles can see.

A ring has one edge for each node, which is too few for evidence, and modularity cuts it into arcs.
Yet flow circles it, and Q̄-max finds it. The same goes for groups in a network of a few nodes.
"""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Mask,
    Sparse,
    common_pieces,
    group_by,
    inside_of,
    is_inside,
    keep_entries,
    look_up,
    renumber,
    rows_of,
    strong_components,
    sum_by,
    throughput,
    without_diagonal,
)
from cyclemod._utils.messages import collected
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_flow import without_flow
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.cycles.sums import common_label, cycle_sums, node_sums
from cyclemod.methods import qbar
from cyclemod.methods.component import Component
from cyclemod.methods.sides import settle_sides
from cyclemod.search.evidence import returning, traffic
from cyclemod.search.maximize import Search, maximize_explicit
from cyclemod.search.partition import Partition
from cyclemod.search.plan import Plan

#: Steps for each edge, and the bounds on their total. A ring's few cycles need no more.
_STEPS_PER_EDGE, _FEWEST_STEPS, _MOST_STEPS = 20, 2 * 10**5, 2 * 10**7
#: Rings stand out clearly, so their search gets this share of the usual rounds.
_EFFORT = 0.1
#: A group is closed if this share of its nodes' weight stays inside, and if this share of its
#: flow returns inside. A ring needs less return, since a long lap passes many exits.
_INSIDE, _RETURN, _RETURN_OF_RING = 2 / 3, 1 / 2, 1 / 5
#: Steps back and forth return in any two-way network, so they count only where longer cycles
#: carry less than this share of the flow.
_FEW_LONG_CYCLES = 0.1
#: A strong component of up to this many nodes is not searched.
_TINY = 3
#: Edges up to which a sample takes only hundredths of a second.
_FEW_EDGES = 5000


@dataclass(frozen=True, eq=False)
class Circuits:
    #: The groups of Q̄-max, in every strong component; -1 on no cycle.
    labels: Ints
    #: For each group: whether flow stays in it, and whether it is a ring that does so.
    is_closed: Mask
    is_ring: Mask


def may_hide_circuits(edges: Sparse, found: Partition) -> bool:
    """Say whether a sample is worth its cost, which is several times that of the edges' answer.

    A module is an arc if most of its edges on cycles have a way back only through other modules.
    A large network has some by chance, so there such edges must make up most of the module.
    """
    is_small = edges.nnz <= _FEW_EDGES
    if is_small and not found.has_modules:
        return True
    plain = min(found.ladder, key=lambda candidate: abs(candidate.resolution - 1))
    labels = found.labels if found.has_modules else plain.labels
    count, inside = int(labels.max()) + 1, inside_of(edges, labels)
    home, is_returning = labels[rows_of(inside)], is_inside(inside, strong_components(inside))
    returned = np.bincount(home, inside.data * is_returning, count)
    touching = np.bincount(labels, throughput(edges))

    def has_arc(is_lost: Mask) -> bool:
        lost = np.bincount(home, inside.data * is_lost, count)
        is_long = np.bincount(home[is_lost], minlength=count) >= _TINY
        return bool(((lost > returned) & (is_small | (is_long & (2 * lost > touching)))).any())

    # The first test spares most networks the search for all cycles.
    return has_arc(~is_returning) and has_arc(
        ~is_returning & is_inside(inside, strong_components(edges))
    )


def find_circuits(network: Network, threads: int | None) -> Circuits:
    steps = min(max(_STEPS_PER_EDGE * network.weights.nnz, _FEWEST_STEPS), _MOST_STEPS)
    with collected():  # The precision of this sample is no concern of the user's.
        cycles = NetworkSampler(without_flow(network)).sample(steps, 0, threads)
    labels = _with_whole_laps(cycles, _by_qbar(cycles))
    edges, count = traffic(network), int(labels.max()) + 1
    home, away = labels[rows_of(edges)], labels[edges.indices]
    inside = sum_by(home, edges.data * (home == away), count)
    touching = (sum_by(home, edges.data, count) + sum_by(away, edges.data, count)) / 2
    apart, share = inside >= _INSIDE * touching, _return_shares(cycles, labels)
    is_ring = apart & (share >= _RETURN_OF_RING)
    if is_ring.any():
        is_ring &= _falls_into_arcs(
            edges, np.where(look_up(is_ring, labels, False), labels, -1), count
        )
    return Circuits(labels, is_ring | (apart & (share > _RETURN)), is_ring)


def _by_qbar(cycles: Cycles) -> Ints:
    components = cycles.network.components
    plan = Plan("qbar", scale=np.inf, resolution=1.0, effort=_EFFORT)
    is_sticky = components.total(cycles.network.weights.diagonal()) > 0
    may_split = np.bincount(cycles.component, minlength=len(components)) > 1
    may_split &= (components.sizes > _TINY) | is_sticky
    sides = settle_sides(cycles, plan)
    within = sides.labels * look_up(may_split, components.labels, 0)
    is_open = np.append(True, sides.searched_as[1:] >= 0)
    for number in np.flatnonzero(may_split & is_open).tolist():
        part = qbar.solve(Component(cycles, number, np.inf), plan)
        within[components.members(number)] = part.labels
    return renumber(np.where(components.labels < 0, -1, common_pieces(components.labels, within)))


def _with_whole_laps(cycles: Cycles, labels: Ints) -> Ints:
    """Put a cycle that carries most of its nodes' flow into one group.

    Q̄-max takes the two ends of a heavy bridge out of their rings, which leaves no way round.
    """
    flow = cycle_sums(cycles.starts, cycles.nodes, cycles.node_flow)
    is_lap = (2 * cycles.weights * cycles.lengths > flow) & (cycles.lengths > _TINY)
    labels = labels.copy()
    for lap in np.flatnonzero(is_lap).tolist():
        nodes = cycles.nodes[cycles.starts[lap] : cycles.starts[lap + 1]]
        groups, counts = np.unique(labels[nodes], return_counts=True)
        labels[nodes] = groups[counts.argmax()]
    return renumber(labels)


def _return_shares(cycles: Cycles, labels: Ints) -> Floats:
    count, home = (
        int(labels.max()) + 1,
        common_label(cycles.starts, cycles.nodes, labels),
    )

    def returned_and_all(weights: Floats) -> tuple[Floats, Floats]:
        through = node_sums(len(labels), cycles.starts, cycles.nodes, weights)
        return sum_by(home, weights * cycles.lengths, count), sum_by(labels, through, count)

    (back, total), (long_back, long_total) = (
        returned_and_all(cycles.weights * (cycles.lengths >= least)) for least in (1, 3)
    )
    by_long = long_total > _FEW_LONG_CYCLES * total
    return np.where(by_long, long_back, back) / np.maximum(
        np.where(by_long, long_total, total), FLOOR
    )


def _falls_into_arcs(edges: Sparse, labels: Ints, count: int) -> Mask:
    """Say of each group whether modularity, on it alone, leaves most edges no way back."""
    edges = without_diagonal(edges)
    home = labels[rows_of(edges)]
    edges = keep_entries(edges, (home == labels[edges.indices]) & (home >= 0))
    home, pieces = labels[rows_of(edges)], np.arange(len(labels))
    starts, members = group_by(labels, count)
    for group in np.flatnonzero(np.diff(starts) > _TINY).tolist():
        nodes = members[starts[group] : starts[group + 1]]
        links = (block := edges[nodes][:, nodes]) + block.T
        found = maximize_explicit(
            links / links.sum(), links.sum(axis=1) / links.sum(), Search(effort=0)
        )
        pieces[nodes] = len(labels) + starts[group] + found
    lost = sum_by(home, edges.data * ~returning(edges, pieces), count)
    return np.asarray((2 * lost > sum_by(home, edges.data, count)) & (np.diff(starts) > _TINY))
