"""Give unlabelled nodes the label of their neighbours."""

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, indicator, row_argmax


def attach(neighbours: Sparse, labels: Ints) -> Ints:
    """Spread labels outwards, ring by ring: each node takes the one it has most weight with.

    `neighbours` is symmetric. Nodes that no label can reach keep -1.
    """
    labels, count = labels.copy(), int(labels.max()) + 1
    frontier = np.flatnonzero(labels < 0)
    while len(frontier):
        rows = neighbours[frontier]
        # Work on the frontier's own entries, so that a long chain costs no pass over all nodes.
        entries = Sparse((rows.data, np.arange(rows.nnz), rows.indptr), (len(frontier), rows.nnz))
        found = row_argmax(entries @ indicator(labels[rows.indices], count))
        labels[frontier] = found
        reached = rows[np.flatnonzero(found >= 0)].indices
        frontier = np.unique(reached[labels[reached] < 0])
    return labels
