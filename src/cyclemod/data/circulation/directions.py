"""Copies of each module in which every edge is turned round, or not, at the toss of a coin."""

import numpy as np
from pandas.util import hash_array

from cyclemod._utils.arrays import (
    Ints,
    Sparse,
    offsets,
    rows_of,
    significant,
    sum_by,
    with_data,
)

#: A module is copied until its copies have about so many edges. All modules share the second.
_EDGES_OF_MODULE, _EDGES_IN_ALL = 2**11, 2**21
#: Steps up to which a node's surroundings tell it from other nodes.
_REACH = 4
#: Digits of a weight that count in that. The others may be rounding error.
_DIGITS = 6


def turned_copies(inside: Sparse, labels: Ints, seed: int) -> tuple[Sparse, Ints]:
    """Return the copies side by side, and the node that each of their nodes stands for.

    `inside` has only edges inside modules, and no self-loop. The coins go by an edge's place in
    its module, so they depend neither on the nodes' names nor on the other modules.
    """
    nodes = _canonical_order(inside, labels)
    edges, modules = inside[nodes][:, nodes].sorted_indices(), labels[nodes]
    sizes, counts = sum_by(modules, None), sum_by(modules[rows_of(edges)], None)
    budget = min(_EDGES_OF_MODULE, _EDGES_IN_ALL / np.count_nonzero(counts))
    bits = np.log2(budget / counts.clip(1)).clip(0, counts).astype(np.int64)
    module, number = _repeated(np.where(counts > 0, 1 << bits, 0))
    copy, rank = _repeated(counts[module])
    of_edge = module[copy]

    # A module's first edges take every combination of directions, so a small one is exact.
    coins = np.random.default_rng([seed, 5]).random(max(_EDGES_OF_MODULE, counts.max())) < 0.5
    tossed = coins[number[copy] * counts[of_edge] + rank]
    is_turned = np.where(rank < bits[of_edge], number[copy] >> rank & 1, tossed)
    edge = offsets(counts)[of_edge] + rank
    shift = (offsets(sizes[module])[:-1] - offsets(sizes)[module])[copy]
    ends = np.array([rows_of(edges)[edge] + shift, edges.indices[edge] + shift], np.int32)
    of_node, place = _repeated(sizes[module])
    originals = nodes[offsets(sizes)[module[of_node]] + place]
    turned = tuple(np.where(is_turned, ends[::-1], ends))
    return Sparse((edges.data[edge], turned), shape=(len(originals),) * 2), originals


def _repeated(counts: Ints) -> tuple[Ints, Ints]:
    """Repeat each position so many times, and number the repeats.

    >>> _repeated(np.array([2, 0, 1]))
    (array([0, 0, 2]), array([0, 1, 0]))
    """
    positions = np.repeat(np.arange(len(counts)), counts)
    return positions, np.arange(len(positions)) - offsets(counts)[positions]


def _canonical_order(inside: Sparse, labels: Ints) -> Ints:
    """Order the nodes that have an edge by module, and then by a hash of their surroundings.

    This is Weisfeiler and Leman's colour refinement. Nodes that it cannot tell apart keep their
    order, and nearly always can swap places without changing the network.
    """
    marks = with_data(inside, hash_array(significant(inside.data, _DIGITS)) | np.uint64(1))
    colours = np.ones(len(labels), np.uint64)
    for _ in range(_REACH):
        colours = hash_array(hash_array(colours + marks @ colours) + marks.T @ colours)
    is_linked = np.diff(inside.indptr) > 0
    is_linked[inside.indices] = True
    order = np.lexsort((colours, labels))
    return order[is_linked[order]]
