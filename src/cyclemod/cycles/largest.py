"""The largest circulation: the most weight that cycles can carry, with no edge above its own.

What does not circulate leads from the nodes that send more than they receive to those that receive
more. The least weight that can do so is a minimum-cost flow, and the rest is balanced at every
node, so it is a sum of cycles. Its total is unique, although its cycles need not be.
"""

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    group_by,
    inside_of,
    offsets,
    rows_of,
    strong_components,
    without_diagonal,
)
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.cycles import flow_kernels

#: The weights of a strong component become whole numbers whose sum has so many bits.
_BITS = 61


def largest_circulation(weights: Sparse) -> Floats:
    """Return the weight that each node sends along cycles, self-loops aside.

    The sum of the weights must be finite.

    >>> largest_circulation(Sparse([[0.0, 3.0, 5.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]]))
    array([1., 1., 0.])
    """
    strong = strong_components(weights)
    cyclic = inside_of(without_diagonal(weights), strong)
    if not cyclic.nnz:
        return np.zeros(len(strong))
    borders, members = group_by(strong, strong.max() + 1)
    place = np.empty(len(strong), np.int32)
    place[members] = np.arange(len(strong))
    sources = rows_of(cyclic)
    shifts = _BITS - np.frexp(np.bincount(strong, cyclic.sum(axis=1)))[1][strong]
    capacities = np.ceil(np.ldexp(cyclic.data, shifts[sources])).astype(np.int64).clip(1)
    left = _left_over(borders, place[sources], place[cyclic.indices], capacities)
    return np.ldexp(left[place].astype(np.float64), -shifts)


def _left_over(borders: Ints, sources: Ints, targets: Ints, capacities: Ints) -> Ints:
    """Return what each node still sends, once the cheapest flow has balanced all nodes."""
    size, count = borders[-1], 2 * len(sources)
    starts = offsets(np.bincount(sources, minlength=size) + np.bincount(targets, minlength=size))
    heads, twins = np.empty((2, count), np.int32)
    room, flags = np.empty(count, np.int64), np.empty(count, np.int8)
    arcs = starts, heads, twins, room, flags
    flow_kernels.fill_arcs(sources, targets, capacities, arcs, starts.copy())

    excess, labels, next_arcs, keys, fresh = np.zeros((5, size), np.int64)
    nodes, places, queue = np.zeros((3, size), np.int32)
    np.add.at(excess, sources, capacities)
    np.subtract.at(excess, targets, capacities)
    state, heap, part = (excess, labels, next_arcs), (keys, nodes, places, fresh), 0
    while part < len(borders) - 1:
        stop_if_abandoned()
        part = flow_kernels.carry(borders, part, arcs, state, heap, queue)
    room *= flags & flow_kernels.ALONG
    return np.diff(offsets(room)[starts])  # The running sum may wrap round, but its steps do not.
