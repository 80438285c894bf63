"""The strong components beside the largest. They may be very many, so few get a search each."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    look_up,
    order_by,
    rows_of,
    significant,
    with_data,
)
from cyclemod._utils.limits import TINY_COMPONENT
from cyclemod.communication.graph import damping
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import cycle_sums, select
from cyclemod.modules.optimize.maximize import TIE_BREAK
from cyclemod.modules.plan import Plan
from cyclemod.options import METHODS

#: Even by the edges alone, a ring of up to this many nodes is best left whole. Without a
#: self-loop, so few nodes have no room for two cores either.
_SHORT = 3
#: Partitions whose values agree to so many decimals tie, and the first is taken.
_DECIMALS = 12


@dataclass(frozen=True, eq=False)
class Sides:
    """What is known of the side components without a search."""

    #: Each node's module within its component, and whether it lies in a core.
    labels: Ints
    is_core: Mask
    #: For each component, the one whose search answers it: itself, an equal one, or -1 for none.
    searched_as: Ints


def settle_sides(cycles: Cycles, plan: Plan) -> Sides:
    network, components = cycles.network, cycles.network.components
    sizes, flow, method = components.sizes, network.walk.flow, METHODS[plan.method]
    is_open = ~(network.walk.is_ring & (plan.resolution <= 1))
    is_open |= (sizes > _SHORT) & (not method.uses_cycles)
    given = np.zeros(len(network)) if plan.cores is None else 1.0 * (plan.cores >= 0)
    has_given_core = components.total(given) > 0
    is_open |= has_given_core
    is_open &= (sizes > 1) & (np.bincount(cycles.component, minlength=len(sizes)) > 0)
    is_open[0] = False
    searched_as = np.where(is_open, np.arange(len(sizes)), -1)
    sides = Sides(np.zeros(len(network), int), components.labels >= 0, searched_as)
    is_tiny = is_open & (sizes <= TINY_COMPONENT) & ~has_given_core
    if not is_tiny.any():
        return sides
    # A node that no cycle met takes its neighbours' module, which only a search arranges.
    is_tiny &= components.total(1.0 * (cycles.node_flow == 0)) == 0
    if method.has_cores:
        has_one_core = is_tiny & (sizes <= _SHORT) & (components.total(flow.diagonal()) == 0)
        sides.is_core[look_up(has_one_core, components.labels, False).astype(bool)] = False
        sides.is_core[_on_heaviest_cycles(cycles, has_one_core, plan.scale)] = True
        searched_as[has_one_core], is_tiny = -1, is_tiny & ~has_one_core
    matrix = _communication(cycles, is_tiny, plan.scale) if method.uses_cycles else flow
    for members, blocks in components.stacks(matrix, is_tiny):
        numbers = components.labels[members[:, 0]]
        if method.is_maximum:
            sides.labels[members], searched_as[numbers] = _best(blocks, plan.resolution), -1
        else:
            rows = significant(blocks.reshape(len(blocks), -1))
            _, firsts, equal = np.unique(rows, axis=0, return_index=True, return_inverse=True)
            searched_as[numbers] = numbers[firsts[equal.ravel()]]
    return sides


def _damped(cycles: Cycles, chosen: Mask, scale: float) -> tuple[Ints, Floats]:
    """Return the cycles of the chosen components, and their weights at this scale."""
    own = np.flatnonzero(chosen[cycles.component])
    shortest = np.full(len(chosen), TINY_COMPONENT)
    np.minimum.at(shortest, cycles.component[own], cycles.lengths[own])
    excess = cycles.lengths[own] - shortest[cycles.component[own]]
    return own, cycles.weights[own] * damping(excess, scale)


def _on_heaviest_cycles(cycles: Cycles, chosen: Mask, scale: float) -> Ints:
    """Return the nodes of each chosen component's heaviest cycle. Ties go as in `packing`."""
    own, weights = _damped(cycles, chosen, scale)
    starts, nodes = select(cycles.starts, cycles.nodes, own)
    node_sums = cycle_sums(starts, nodes, np.arange(len(cycles.network), dtype=float))
    order = own[order_by(-significant(weights), -cycles.lengths[own], node_sums)]
    firsts = np.unique(cycles.component[order], return_index=True)[1]
    return select(cycles.starts, cycles.nodes, order[firsts])[1]


def _communication(cycles: Cycles, chosen: Mask, scale: float) -> Sparse:
    """Return I of all chosen components in one matrix, each up to a factor."""
    own, weights = _damped(cycles, chosen, scale)
    starts, nodes = select(cycles.starts, cycles.nodes, own)
    rows = Sparse((np.ones(len(nodes)), nodes, starts), shape=(len(own), len(cycles.network)))
    return Sparse(rows.T @ with_data(rows, (weights / np.diff(starts))[rows_of(rows)]))


def _best(blocks: Floats, resolution: float) -> Ints:
    """Return the partition of each block with the largest modularity, by trying all."""
    blocks = blocks / blocks.sum(axis=(1, 2), keepdims=True)
    mass, partitions = blocks.sum(axis=2), _partitions(blocks.shape[1])
    excess = blocks - resolution * TIE_BREAK * mass[:, :, None] * mass[:, None, :]
    together = partitions[:, :, None] == partitions[:, None, :]
    values = np.tensordot(excess, together, axes=([1, 2], [1, 2]))
    return partitions[values.round(_DECIMALS).argmax(axis=1)]


@cache
def _partitions(size: int) -> Ints:
    """Return every partition of so many nodes, as rows of labels."""
    rows = [[0]]
    for _ in range(size - 1):
        rows = [[*row, label] for row in rows for label in range(max(row) + 2)]
    return np.array(rows)
