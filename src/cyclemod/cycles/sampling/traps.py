"""Find the sets of nodes that a walker almost never leaves."""

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    keep_entries,
    renumber,
    rows_of,
    strong_components,
)

#: A trap loses at most this share of the flow through its busiest node.
LEAK = 1e-3


def leaks(flow: Sparse, labels: Ints) -> tuple[Floats, Floats]:
    """Return the flow from each node out of its group, and each group's leak."""
    sources = rows_of(flow)
    leaving = labels[sources] != labels[flow.indices]
    exits = np.bincount(sources[leaving], flow.data[leaving], minlength=len(labels))
    busiest = np.zeros(labels.max() + 1)
    np.maximum.at(busiest, labels, flow.sum(axis=1))
    return exits, np.bincount(labels, exits) / busiest


def find_traps(flow: Sparse) -> Ints | None:
    """Label each node with its trap, or -1; return None unless there are two traps or more.

    Edges are added by falling flow, a decade at a time. A strong component becomes a trap the
    first time that it leaks little enough. `flow` must have no self-loops.
    """
    traps = np.full(flow.shape[0], -1)
    threshold = LEAK * flow.sum(axis=1).max()
    while threshold > flow.data.min():
        strong = flow.data >= threshold
        labels = strong_components(keep_entries(flow, strong))
        sizes = np.bincount(labels)
        fresh = (sizes > 1) & (np.bincount(labels, traps >= 0) == 0)
        if fresh.any():
            found = (fresh & (leaks(flow, labels)[1] < LEAK))[labels]
            traps = renumber(np.where(found, traps.max() + 1 + labels, traps))
        threshold = min(threshold / 10, flow.data[~strong].max())
    return traps if traps.max() >= 1 else None
