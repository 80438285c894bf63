"""Compiled passes over a list of cycles, each linear in their total length."""

from itertools import pairwise
from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, offsets, rows_of
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: Entries whose edges are looked up at once, which bounds the scratch memory at 16 MB.
_CHUNK = 2**22
#: Entries by which a prefetch runs ahead, so that the memory arrives in time.
_AHEAD = 32
#: Numbers that fit into the processor's own cache, and so need none.
_CACHED = 2**16


@subroutine
def _entries(starts: Ints, cycle: Any) -> Any:
    """Unsigned indices spare numba its test for negative ones."""
    return range(np.uint64(starts[cycle]), np.uint64(starts[cycle + 1]))


@subroutine
def _ahead(nodes: Ints, entry: Any, distance: Any) -> Any:
    soon = np.int64(entry) + distance
    return np.uint32(nodes[np.uint64(soon if soon < len(nodes) else 0)])


@kernel
def _locate(
    rows: Ints, columns: Ints, table: Ints, starts: Ints, nodes: Ints, positions: Ints
) -> None:
    for cycle in range(len(starts) - 1):
        first, last = np.int64(starts[cycle]), np.int64(starts[cycle + 1]) - 1
        for entry in range(first, last + 1):
            source, target = np.uint32(nodes[entry]), nodes[entry + 1 if entry < last else first]
            if len(table):
                positions[entry - starts[0]] = table[source, np.uint32(target)]
                continue
            prefetch(rows, _ahead(nodes, entry, _AHEAD))
            prefetch(columns, rows[_ahead(nodes, entry, _AHEAD // 2)] + 4)
            low, span = np.int64(rows[source]), np.int64(rows[source + 1] - rows[source])
            while span > 1:
                half = span >> 1
                low += half * (columns[np.uint64(low + half)] <= target)
                span -= half
            positions[entry - starts[0]] = low if span and columns[low] == target else -1


def edge_positions(matrix: Sparse, starts: Ints, nodes: Ints) -> Ints:
    """Return where the matrix stores the edge that leaves each node of each cycle, or -1."""
    positions, table = np.empty(starts[-1] - starts[0], np.int32), np.empty((0, 0), np.int32)
    if matrix.shape[0] ** 2 <= len(positions):  # Looking up is ten times quicker than searching.
        table = np.full(matrix.shape, -1, np.int32)
        table[rows_of(matrix), matrix.indices] = np.arange(matrix.nnz)
    _locate(matrix.indptr, matrix.indices, table, _wide(starts), nodes, positions)
    return positions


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
        weight = weights[cycle]
        for entry in _entries(starts, cycle):
            if len(sums) > _CACHED:
                prefetch(sums, _ahead(items, entry, _AHEAD))
            if items[entry] >= 0:
                sums[np.uint32(items[entry])] += weight


def next_entries(starts: Ints) -> Ints:
    """Return the position of the entry that follows each one on its cycle."""
    following = np.arange(1, starts[-1] + 1)
    following[starts[1:] - 1] = starts[:-1]
    return following


def node_sums(size: int, starts: Ints, nodes: Ints, weights: Floats) -> Floats:
    """Return, for each node, the weight of the cycles through it."""
    sums = np.zeros(size)
    _scatter(_wide(starts), nodes, weights, sums)
    return sums


@kernel
def _collect(starts: Ints, nodes: Ints, values: Floats, sums: Floats) -> None:
    for cycle in range(len(sums)):
        total = 0.0
        for entry in _entries(starts, cycle):
            if len(values) > _CACHED:
                prefetch(values, _ahead(nodes, entry, _AHEAD))
            total += values[np.uint32(nodes[entry])]
        sums[cycle] = total


def cycle_sums(starts: Ints, nodes: Ints, values: Floats) -> Floats:
    """Return, for each cycle, the sum of its nodes' values."""
    sums = np.empty(len(starts) - 1)
    _collect(_wide(starts), nodes, values, sums)
    return sums


@kernel
def rayleigh_terms(starts: Ints, nodes: Ints, vector: Floats, value: float, terms: Floats) -> None:
    """Write (Σ v)² / |γ| − value · Σ v² for each cycle, in one pass and with no scratch memory."""
    for cycle in range(len(terms)):
        total = squares = 0.0
        for entry in _entries(starts, cycle):
            if len(vector) > _CACHED:
                prefetch(vector, _ahead(nodes, entry, _AHEAD))
            component = vector[np.uint32(nodes[entry])]
            total, squares = total + component, squares + component * component
        terms[cycle] = total * total / (starts[cycle + 1] - starts[cycle]) - value * squares


@kernel
def _find_common(starts: Ints, nodes: Ints, labels: Ints, common: Ints) -> None:
    for cycle in range(len(common)):
        common[cycle] = labels[nodes[starts[cycle]]]
        for entry in _entries(starts, cycle):
            if labels[np.uint32(nodes[entry])] != common[cycle]:
                common[cycle] = -1
                break


def common_label(starts: Ints, nodes: Ints, labels: Ints) -> Ints:
    """Return the label that all nodes of each cycle share, or -1."""
    common = np.empty(len(starts) - 1, np.int64)
    _find_common(_wide(starts), nodes, _wide(labels), common)
    return common


@kernel
def _copy_runs(firsts: Ints, nodes: Ints, new_starts: Ints, new_nodes: Ints) -> None:
    for cycle in range(len(firsts)):
        shift = np.uint64(firsts[cycle] - new_starts[cycle])
        for entry in _entries(new_starts, cycle):
            new_nodes[entry] = nodes[entry + shift]


def select(starts: Ints, nodes: Ints, chosen: Ints) -> tuple[Ints, Ints]:
    """Return the starts and nodes of the chosen cycles."""
    new_starts = offsets(starts[chosen + 1] - starts[chosen])
    new_nodes = np.empty(new_starts[-1], np.int32)
    _copy_runs(_wide(starts[chosen]), nodes, new_starts, new_nodes)
    return new_starts, new_nodes


@kernel
def _follow(starts: Ints, targets: Ints, firsts: Ints, ring_starts: Ints, nodes: Ints) -> None:
    for ring in range(len(firsts)):
        node = np.int64(firsts[ring])
        for entry in _entries(ring_starts, ring):
            nodes[entry], node = node, np.int64(targets[starts[node]])


def trace_rings(starts: Ints, targets: Ints, firsts: Ints, lengths: Ints) -> Ints:
    """Follow the only edge of each node, from each of `firsts`."""
    nodes = np.empty(lengths.sum(), np.int32)
    _follow(starts, targets, _wide(firsts), offsets(lengths), nodes)
    return nodes


def _wide(numbers: Ints) -> Ints:
    """A kernel compiles anew for each type of array."""
    return numbers.astype(np.int64, copy=False)
