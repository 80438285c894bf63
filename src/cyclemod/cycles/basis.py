"""The cycle basis of a spanning tree: each edge off the tree closes one cycle, with its own flow.

A basis cycle may run against an edge x → y of the tree. We write that step as y → x and take its
weight off the cycle (x, y), which may thus turn negative. Every flow identity then holds.
"""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, Sparse, rows_of, significant, with_data, without_diagonal
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.sums import edge_sums
from cyclemod.cycles.tally import Tally, concatenate

#: Weights below this share of their edge's flow are rounding error.
_ROUNDING = 1e-9


@kernel
def _close(parent: Ints, rank: Ints, sources: Ints, targets: Ints, nodes: Ints) -> Ints:
    """Write the tree's path from each target to its source, if `nodes` has room; return starts."""
    starts, descent = np.zeros(len(sources) + 1, np.int64), np.empty(len(parent), np.int32)
    for chord in range(len(sources)):
        up, down, end, waiting = targets[chord], sources[chord], starts[chord], 0
        while up != down:
            if rank[up] > rank[down]:
                if len(nodes):
                    nodes[end] = up
                up, end = parent[up], end + 1
            else:
                descent[waiting], waiting, down = down, waiting + 1, parent[down]
        descent[waiting] = down
        starts[chord + 1] = end + waiting + 1
        if len(nodes):
            for offset in range(waiting + 1):
                nodes[end + offset] = descent[waiting - offset]
    return starts


def basis_weights(flow: Sparse) -> Tally:
    """Use the tree with the most flow, whose edges are the least likely to be overdrawn."""
    traffic = without_diagonal(flow + flow.T)
    tree = minimum_spanning_tree(with_data(traffic, 1 / significant(traffic.data)))
    order, parent = breadth_first_order(tree, 0, directed=False)
    sources, targets = rows_of(flow), flow.indices.astype(np.int32)
    is_chord = (parent[sources] != targets) & (parent[targets] != sources)
    chords = (parent.astype(np.int32), np.argsort(order), sources[is_chord], targets[is_chord])
    entries = _close(*chords, np.empty(0, np.int32))[-1]
    limits.check("nodes on basis cycles", entries, limits.CYCLE_ENTRIES)
    nodes = np.empty(entries, np.int32)
    closed = Tally.of(_close(*chords, nodes), nodes, flow.data[is_chord])

    # Both directions of a tree edge have the same flow left. The lighter one has it more exactly.
    children = np.sort(order[1:])
    pairs = np.column_stack([children, parent[children]])
    pairs = np.where((flow[*pairs.T] <= flow[*pairs.T[::-1]])[:, None], pairs, pairs[:, ::-1])
    steps = Sparse((np.ones(len(pairs)), pairs.T), shape=flow.shape)
    used = with_data(steps, edge_sums(steps, closed.starts, nodes, closed.weights))[*pairs.T]
    left = flow[*pairs.T] - used
    kept = abs(left) > _ROUNDING * used
    two_cycles = Tally.of(2 * np.arange(kept.sum() + 1), pairs[kept].ravel(), left[kept])
    return concatenate([closed, two_cycles])
