"""Compiled passes over a list of cycles, each linear in their total length."""

from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.compiling import kernel, prefetch

#: Entries whose edges are looked up at once, which bounds the scratch memory at 16 MB.
_CHUNK = 2**22
#: Entries by which a prefetch runs ahead, so that the memory arrives in time.
_AHEAD = 32


@kernel
def _locate(rows: Ints, columns: Ints, starts: Ints, nodes: Ints) -> Ints:
    positions = np.empty(starts[-1] - starts[0], np.int32)
    for cycle in range(len(starts) - 1):
        for entry in range(starts[cycle], starts[cycle + 1]):
            prefetch(rows, nodes[min(entry + _AHEAD, len(nodes) - 1)])
            prefetch(columns, rows[nodes[min(entry + _AHEAD // 2, len(nodes) - 1)]] + 4)
            source = np.uint32(nodes[entry])
            target = nodes[entry + 1 if entry + 1 < starts[cycle + 1] else starts[cycle]]
            low, span = np.int64(rows[source]), np.int64(rows[source + 1] - rows[source])
            while span > 1:
                half = span >> 1
                low += half * (columns[np.uint64(low + half)] <= target)
                span -= half
            positions[entry - starts[0]] = low if span and columns[low] == target else -1
    return positions


def edge_positions(matrix: Sparse, starts: Ints, nodes: Ints) -> Ints:
    """Return where the matrix stores the edge that leaves each node of each cycle, or -1."""
    return _locate(matrix.indptr, matrix.indices, starts, nodes)


def edge_sums(matrix: Sparse, starts: Ints, nodes: Ints, weights: Floats) -> Floats:
    """Return, for each stored edge, the weight of the cycles that have it."""
    sums = np.zeros(matrix.nnz)
    cuts = np.unique(np.searchsorted(starts, np.arange(0, starts[-1], _CHUNK)))
    for first, last in pairwise([*cuts, len(weights)]):
        part = starts[first : last + 1]
        _scatter(part - part[0], edge_positions(matrix, part, nodes), weights[first:last], sums)
    return sums


@kernel
def _scatter(starts: Ints, items: Ints, weights: Floats, sums: Floats) -> None:
    for cycle in range(len(weights)):
        for entry in range(starts[cycle], starts[cycle + 1]):
            prefetch(sums, items[min(entry + _AHEAD, len(items) - 1)])
            if items[entry] >= 0:
                sums[np.uint32(items[entry])] += weights[cycle]


def node_sums(size: int, starts: Ints, nodes: Ints, weights: Floats) -> Floats:
    """Return, for each node, the weight of the cycles through it."""
    sums = np.zeros(size)
    _scatter(starts, nodes, weights, sums)
    return sums


@kernel
def cycle_sums(starts: Ints, nodes: Ints, values: Floats) -> Floats:
    """Return, for each cycle, the sum of its nodes' values."""
    sums = np.zeros(len(starts) - 1)
    for cycle in range(len(sums)):
        total = 0.0
        for entry in range(starts[cycle], starts[cycle + 1]):
            prefetch(values, nodes[min(entry + _AHEAD, len(nodes) - 1)])
            total += values[np.uint32(nodes[entry])]
        sums[cycle] = total
    return sums


@kernel
def common_label(starts: Ints, nodes: Ints, labels: Ints) -> Ints:
    """Return the label that all nodes of each cycle share, or -1."""
    common = np.empty(len(starts) - 1, np.int64)
    for cycle in range(len(common)):
        common[cycle] = labels[nodes[starts[cycle]]]
        for entry in range(starts[cycle] + 1, starts[cycle + 1]):
            if labels[nodes[entry]] != common[cycle]:
                common[cycle] = -1
                break
    return common


@kernel
def select(starts: Ints, nodes: Ints, chosen: Ints) -> tuple[Ints, Ints]:
    """Return the starts and nodes of the chosen cycles."""
    new_starts = np.zeros(len(chosen) + 1, np.int64)
    for index, cycle in enumerate(chosen):
        new_starts[index + 1] = new_starts[index] + starts[cycle + 1] - starts[cycle]
    new_nodes = np.empty(new_starts[-1], np.int32)
    for index, cycle in enumerate(chosen):
        for offset in range(starts[cycle + 1] - starts[cycle]):
            new_nodes[new_starts[index] + offset] = nodes[starts[cycle] + offset]
    return new_starts, new_nodes


@kernel
def trace_rings(starts: Ints, targets: Ints, firsts: Ints, lengths: Ints) -> Ints:
    """Follow the only edge of each node, from each of `firsts`."""
    nodes = np.empty(lengths.sum(), np.int32)
    entry = 0
    for ring in range(len(firsts)):
        node = np.int64(firsts[ring])
        for _ in range(lengths[ring]):
            nodes[entry], node = node, np.int64(targets[starts[node]])
            entry += 1
    return nodes
