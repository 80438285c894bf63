"""Peeling: find a cycle in the remaining flow, give it its smallest edge flow, and subtract."""

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.tally import Tally

#: An edge is used up once no more than this share of its own flow is left.
TOLERANCE = 1e-10


@kernel
def _peel(
    rows: Ints, targets: Ints, flow: Floats, starts: Ints, nodes: Ints, weights: Floats
) -> int:
    """Follow each node's first edge that has flow left; return the count of cycles.

    Cycles that do not fit into `nodes` are only measured.
    """
    size, left = len(rows) - 1, flow.copy()
    edge = rows[:-1].copy()
    chain, place = np.empty(size, np.int64), np.full(size, -1)
    count = 0
    for root in range(size):
        chain[0], place[root], depth = root, 0, 1
        while depth:
            node = chain[depth - 1]
            while edge[node] < rows[node + 1] and left[edge[node]] <= TOLERANCE * flow[edge[node]]:
                edge[node] += 1
            if edge[node] == rows[node + 1]:  # What still leads here is rounding error.
                place[node], depth = -1, depth - 1
                if depth:
                    left[edge[chain[depth - 1]]] = 0
                continue
            target = targets[edge[node]]
            if place[target] < 0:
                chain[depth], place[target] = target, depth
                depth += 1
                continue
            cycle, weight = chain[place[target] : depth], np.inf
            for member in cycle:
                weight = min(weight, left[edge[member]])
            weights[count], starts[count + 1] = weight, starts[count] + len(cycle)
            depth = place[target] + 1
            for offset, member in enumerate(cycle):
                left[edge[member]] -= weight
                place[member] = -1
                if starts[count + 1] <= len(nodes):
                    nodes[starts[count] + offset] = member
            place[target], count = depth - 1, count + 1
    return count


def peeled_weights(flow: Sparse) -> Tally:
    """Return at most one cycle for each edge. Which ones depends on the order of the nodes."""
    starts, weights = np.zeros(flow.nnz + 1, np.int64), np.empty(flow.nnz)
    edges = (flow.indptr.astype(np.int64), flow.indices.astype(np.int32), flow.data)
    count = _peel(*edges, starts, np.empty(0, np.int32), weights)
    limits.check("nodes on peeled cycles", starts[count], limits.CYCLE_ENTRIES)
    nodes = np.empty(starts[count], np.int32)
    _peel(*edges, starts, nodes, weights)
    return Tally.of(starts[: count + 1], nodes, weights[:count])
