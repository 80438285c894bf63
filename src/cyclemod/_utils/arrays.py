"""Array types, and the few operations on labels and sparse rows that every layer needs."""

import math
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

# The element types stay open, since NumPy's stubs take a weighted `bincount` for integers.
Floats = NDArray[Any]
Ints = NDArray[Any]  # Node numbers are 32-bit and offsets 64-bit.
Mask = NDArray[np.bool_]
Sparse: TypeAlias = sparse.csr_array

#: Stands in for zero in a divisor or a logarithm; it is about the smallest normal number.
FLOOR = 1e-300
#: Items up to which any way of sorting is quick.
_FEW_TO_SORT = 10_000


def offsets(lengths: Ints) -> Ints:
    """Return where each run starts when runs of these lengths lie end to end, then the end."""
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def fitting(lengths: Ints, most: int, total: int) -> int:
    """Return how many of the first runs stay within a number and a total length; at least 1."""
    return max(min(int(np.searchsorted(np.cumsum(lengths), total, "right")), most), 1)


def rows_of(matrix: Sparse) -> Ints:
    """Return the row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def csr_arrays(matrix: Sparse) -> tuple[Ints, Ints, Floats]:
    """Return the row starts, columns and values, as kernels take them."""
    return matrix.indptr, matrix.indices, matrix.data


def with_data(matrix: Sparse, data: NDArray[Any]) -> Sparse:
    """Return a matrix with the same pattern and other values."""
    return Sparse((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def keep_entries(matrix: Sparse, keep: Mask) -> Sparse:
    """Return the matrix with only the stored entries that `keep` marks."""
    if keep.all():
        return matrix
    kept = np.flatnonzero(keep)
    indptr = np.searchsorted(kept, matrix.indptr).astype(matrix.indptr.dtype)
    return Sparse((matrix.data[kept], matrix.indices[kept], indptr), shape=matrix.shape)


def without_diagonal(matrix: Sparse) -> Sparse:
    """Return the matrix without its self-loops."""
    return keep_entries(matrix, rows_of(matrix) != matrix.indices)


def throughput(matrix: Sparse) -> Floats:
    """Return the mean of each node's weight in and its weight out, which need not balance."""
    return (matrix.sum(axis=0) + matrix.sum(axis=1)) / 2


def is_inside(matrix: Sparse, labels: Ints) -> Mask:
    """Mark the entries whose row and column have the same label."""
    return np.asarray(np.repeat(labels, np.diff(matrix.indptr)) == labels[matrix.indices])


def inside_of(matrix: Sparse, labels: Ints) -> Sparse:
    """Return the matrix with only those entries."""
    return keep_entries(matrix, is_inside(matrix, labels))


def strong_components(matrix: Sparse) -> Ints:
    """Label each node with its strong component."""
    return np.asarray(connected_components(matrix, connection="strong")[1])


def indicator(labels: Ints, count: int | None = None) -> Sparse:
    """Return the item-by-label matrix of ones. A label of -1 gives an empty row."""
    known = labels >= 0
    shape = (len(labels), int(labels.max(initial=-1)) + 1 if count is None else count)
    columns = labels[known].astype(np.int32)
    return Sparse((np.ones(len(columns)), columns, offsets(known).astype(np.int32)), shape=shape)


def contract(matrix: Sparse, labels: Ints) -> Sparse:
    """Sum the rows and the columns that share a label, and drop those labelled -1."""
    groups = indicator(labels)
    summed = Sparse(groups.T) @ (matrix @ groups)
    summed.sort_indices()
    return summed


def group_by(labels: Ints, count: int) -> tuple[Ints, Ints]:
    """Return `starts` and `items`: label k is held by items[starts[k]:starts[k + 1]]."""
    items = np.flatnonzero(labels >= 0)
    known = labels[items]
    return offsets(np.bincount(known, minlength=count)), items[np.argsort(known, kind="stable")]


def first_of_each(owners: Ints, most: int) -> Ints:
    """Return the positions of each owner's first few entries."""
    order = order_by(owners)
    rank = np.arange(len(order)) - np.searchsorted(owners[order], owners[order])
    return np.sort(order[rank < most])


def sum_by(labels: Ints, values: Floats | None, count: int = 0) -> Floats:
    """Sum the values that share a label, and drop those labelled -1."""
    return np.bincount(labels + 1, values, minlength=count + 1)[1:]


def look_up(table: NDArray[Any], labels: Ints, missing: float = -1) -> NDArray[Any]:
    """Return table[labels], with `missing` where the label is -1."""
    return np.append(table, missing)[labels]


def renumber(labels: Ints) -> Ints:
    """Number the labels 0, 1, … without gaps, and leave -1 as it is.

    >>> renumber(np.array([7, -1, 3, 7]))
    array([ 1, -1,  0,  1])
    """
    used = np.bincount(labels[labels >= 0]) > 0
    return look_up(np.cumsum(used) - 1, labels)


def common_pieces(first: Ints, *others: Ints) -> Ints:
    """Number the sets of items that share their label in each of these partitions.

    >>> common_pieces(np.array([0, 0, 1, 1]), np.array([1, 0, 0, 0]))
    array([1, 0, 2, 2])
    """
    for other in others:
        pairs = first.astype(np.int64) * (int(other.max()) + 1) + other
        first = np.unique(pairs, return_inverse=True)[1]
    return first


def significant(values: Floats, digits: int = 10) -> Floats:
    """Round to about `digits` figures, so that values equal but for rounding error tie."""
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.round(fraction, digits), exponent)


def order_by(*keys: NDArray[Any]) -> Ints:
    """Return the stable order by the first key, then by the second, and so on.

    Where keys repeat, they fit into one number, which sorts several times faster than `lexsort`.

    >>> order_by(np.array([1.5, 0.5, 1.5, 0.5]), np.array([2, 3, 1, 3]))
    array([1, 3, 2, 0])
    """
    size = len(keys[0])
    ranked = list(map(_ranks, keys)) if size > _FEW_TO_SORT else []
    if not ranked or size * math.prod(count for _, count in ranked) >= 2**63:
        return np.lexsort(keys[::-1])
    packed = np.zeros(size, np.int64)
    for ranks, count in ranked:
        packed = packed * count + ranks
    return np.sort(packed * size + np.arange(size)) % size


def _ranks(key: NDArray[Any]) -> tuple[Ints, int]:
    """Return numbers in the order of the key, and a bound on them."""
    if key.dtype.kind == "i" and (span := int(key.max()) - int(key.min())) < len(key):
        return key - key.min(), span + 1
    ranks, values = pd.factorize(key, sort=True)
    return ranks, len(values)


def rank_by_mass(labels: Ints, mass: Floats, count: int = 0) -> Ints:
    """Return each label's rank by falling mass. Ties go to the label that appears first."""
    known = np.flatnonzero(labels >= 0)
    total = np.bincount(labels[known], mass[known], minlength=count)
    first = np.full(len(total), len(labels))
    np.minimum.at(first, labels[known], known)
    return np.argsort(np.lexsort((first, -significant(total))))


def row_argmax(matrix: Sparse) -> Ints:
    """Return the column of each row's largest stored entry: the lowest on a tie, -1 for none."""
    best = np.full(matrix.shape[0], -1)
    filled = np.diff(matrix.indptr) > 0
    if filled.any():
        starts, sizes = matrix.indptr[:-1][filled], np.diff(matrix.indptr)[filled]
        top = np.repeat(np.maximum.reduceat(matrix.data, starts), sizes)
        columns = np.where(matrix.data == top, matrix.indices, matrix.shape[1])
        best[filled] = np.minimum.reduceat(columns, starts)
    return best


def optional_ints(labels: Ints) -> pd.arrays.IntegerArray:
    """Return the labels with -1 as a missing value."""
    return pd.arrays.IntegerArray(labels.astype(np.int64), labels < 0)
