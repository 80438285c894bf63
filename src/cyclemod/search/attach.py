"""Give unlabelled nodes the label of their neighbours."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse
from cyclemod._utils.compiling import kernel


def attach(neighbours: Sparse, labels: Ints) -> Ints:
    """Spread labels outwards, ring by ring: each node takes the one it has most weight with.

    `neighbours` is symmetric. Nodes that no label can reach keep -1.
    """
    labels, count = labels.astype(np.int64), int(labels.max()) + 1
    if labels.min() >= 0:
        return labels
    starts, others = (
        indices.astype(np.int64) for indices in (neighbours.indptr, neighbours.indices)
    )
    queue, found = np.empty((2, len(labels)), np.int64)
    room = queue, found, np.zeros(len(labels), bool), np.zeros(count)
    _spread(starts, others, neighbours.data.astype(np.float64), labels, room)
    return labels


@kernel
def _spread(
    starts: Ints, others: Ints, weights: Floats, labels: Ints, room: tuple[Ints, Ints, Mask, Floats]
) -> None:
    queue, found, queued, pull = room
    first, end = 0, 0
    for node in range(len(labels)):
        for edge in range(starts[node], starts[node + 1] if labels[node] < 0 else 0):
            if labels[others[edge]] >= 0 and not queued[node]:
                queue[end], queued[node], end = node, True, end + 1
    while first < end:
        last = end
        for place in range(first, last):
            node, best, most = queue[place], -1, -1.0
            for edge in range(starts[node], starts[node + 1]):
                if labels[others[edge]] >= 0:
                    pull[labels[others[edge]]] += weights[edge]
                elif not queued[others[edge]]:
                    queue[end], queued[others[edge]], end = others[edge], True, end + 1
            for edge in range(starts[node], starts[node + 1]):
                label = labels[others[edge]]
                if label >= 0:
                    if pull[label] > most or (pull[label] == most and label < best):
                        best, most = label, pull[label]
                    pull[label] = 0
            found[place] = best
        for place in range(first, last):  # A ring takes its labels at once, so order is no matter.
            labels[queue[place]] = found[place]
        first = last
