"""The strong components beside the largest. They may be very many, so few get a search each."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, significant
from cyclemod._utils.limits import TINY_COMPONENT
from cyclemod.cycles.communication.factored import Incidence
from cyclemod.cycles.communication.graph import CommunicationGraph, damping
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import select
from cyclemod.methods.component import DECIMALS_OF_AFFILIATION
from cyclemod.methods.cores.committors import stacked_committors
from cyclemod.methods.cores.tiny import tiny_cores
from cyclemod.options import METHODS
from cyclemod.search.maximize import TIE_BREAK
from cyclemod.search.plan import Plan

#: Even by the edges alone, a ring of up to this many nodes is best left whole.
_SHORT = 3
#: Partitions whose values agree to so many decimals tie, and the first is taken.
_DECIMALS = 12


@dataclass(frozen=True, eq=False)
class Sides:
    """What is known of the side components without a search."""

    #: Each node's module within its component, and whether it lies in a core.
    labels: Ints
    is_core: Mask
    #: For CMSM, each node's affiliations to the modules of its component, or a row of zeros.
    affiliations: Floats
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
    affiliations = np.zeros((len(network), TINY_COMPONENT * method.has_cores))
    sides = Sides(np.zeros(len(network), int), components.labels >= 0, affiliations, searched_as)
    is_tiny = is_open & (sizes <= TINY_COMPONENT) & ~has_given_core
    # A node that no cycle met takes its neighbours' module, which only a search arranges.
    is_tiny &= components.total(1.0 * (cycles.node_flow == 0)) == 0
    if not is_tiny.any():
        return sides
    graph = _joint_graph(cycles, is_tiny, plan.scale)
    matrix = graph.factored.sparse() if method.uses_cycles else flow
    if method.is_maximum or method.has_cores:
        best = np.full(len(network), -1)
        for members, blocks in components.stacks(matrix, is_tiny):
            best[members] = _best(blocks, plan.resolution)
        sides.labels[:] = best.clip(0)
        is_settled = (
            _settle_cores(cycles, graph, matrix, best, sides) if method.has_cores else is_tiny
        )
        searched_as[is_settled], is_tiny = -1, is_tiny & ~is_settled
    for members, blocks in components.stacks(matrix, is_tiny):  # Equal ones share one search.
        numbers, entries = components.labels[members[:, 0]], blocks.reshape(len(blocks), -1)
        _, firsts, equal = np.unique(
            significant(entries), return_index=True, return_inverse=True, axis=0
        )
        searched_as[numbers] = numbers[firsts[equal.ravel()]]
    return sides


def _joint_graph(cycles: Cycles, chosen: Mask, scale: float) -> CommunicationGraph:
    """Return the graphs of all chosen components side by side, each up to a factor."""
    network, listed = cycles.network, np.flatnonzero(chosen[cycles.component])
    shortest = np.full(len(chosen), TINY_COMPONENT)
    np.minimum.at(shortest, cycles.component[listed], cycles.lengths[listed])
    factors = damping(cycles.lengths[listed] - shortest[cycles.component[listed]], scale)
    starts, nodes = select(cycles.starts, cycles.nodes, listed)
    rows = Sparse((np.ones(len(nodes)), nodes, starts), shape=(len(listed), len(network)))
    parts = Incidence(rows), cycles.weights[listed] * factors, network.walk.flow, cycles.batches
    return CommunicationGraph(network.nodes, np.arange(len(network)), listed, *parts, factors)


def _settle_cores(
    cycles: Cycles, graph: CommunicationGraph, matrix: Sparse, by_qbar: Ints, sides: Sides
) -> Mask:
    """Enter the answers of CMSM into `sides`, and mark the components that got one."""
    components = cycles.network.components
    cores = tiny_cores(graph, cycles.relative_errors(graph.chosen), components, by_qbar, matrix)
    is_settled = components.total(1.0 * (cores >= 0)) > 0
    for members, blocks in components.stacks(matrix, is_settled.copy()):
        shares = stacked_committors(blocks, cores[members])
        is_reached = shares.max(axis=2).min(axis=1) > 0
        is_settled[components.labels[members[~is_reached, 0]]] = False
        members, shares = members[is_reached], shares[is_reached]
        sides.labels[members] = shares.round(DECIMALS_OF_AFFILIATION).argmax(axis=2)
        sides.is_core[members] = cores[members] >= 0
        sides.affiliations[members, : shares.shape[2]] = shares
    return is_settled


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
