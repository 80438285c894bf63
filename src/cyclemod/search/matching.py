"""Pair the modules of two partitions of the same nodes."""

import numpy as np
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.special import entr

from cyclemod._utils.arrays import Ints, Mask, Sparse, keep_entries, look_up, order_by, rows_of

#: Modules up to which SciPy's matching, whose time grows with their square, is quick.
_FEW_MODULES = 500


def shared_nodes(first: Ints, second: Ints) -> Sparse:
    """Return how many nodes each module of `first` shares with each of `second`."""
    shape, known = (int(first.max()) + 1, int(second.max()) + 1), (first >= 0) & (second >= 0)
    pairs = (first.astype(np.int64) * shape[1] + second)[known]
    pairs, counts = np.unique(pairs, return_counts=True)
    rows, columns = np.divmod(pairs, max(shape[1], 1))
    return Sparse((1.0 * counts, columns, np.searchsorted(rows, np.arange(shape[0] + 1))), shape)


def match_modules(first: Ints, second: Ints) -> Ints:
    """Return the partner of each module of `first`, or -1, so that the most nodes stay."""
    shared = shared_nodes(first, second)
    partners = np.full(shared.shape[0], -1)
    while np.count_nonzero(np.diff(shared.indptr)) > _FEW_MODULES:
        rows, columns = _sure_pairs(shared)
        partners[rows] = columns
        taken = (partners[rows_of(shared)] >= 0) | np.isin(shared.indices, columns)
        shared = keep_entries(shared, ~taken)
        if len(rows) < _FEW_MODULES // 10:
            break
    rows = np.flatnonzero(np.diff(shared.indptr))
    if count := len(rows):
        others, ends = shared.shape[1], shared.indptr[rows + 1]
        # A column for each module stands for having no partner, and is worth one, as no node is.
        worth = np.insert(shared.data + 1, ends, 1)
        columns = np.insert(shared.indices, ends, others + np.arange(count)).astype(np.int32)
        starts = (np.append(0, ends) + np.arange(count + 1)).astype(np.int32)
        options = Sparse((worth, columns, starts), (count, others + count))
        best = min_weight_full_bipartite_matching(options, maximize=True)[1]
        partners[rows] = np.where(best < others, best, -1)
    return partners


def _sure_pairs(shared: Sparse) -> tuple[Ints, Ints]:
    """Return pairs of a best matching: each outweighs its two modules' next best together."""
    rows, columns = rows_of(shared), shared.indices
    rivals, is_first = np.zeros(shared.nnz), np.ones(shared.nnz, bool)
    for ends in (rows, columns):
        order = order_by(ends, -shared.data)
        has_next = np.append(np.diff(ends[order]) == 0, False)
        rivals[order] += has_next * np.roll(shared.data[order], -1)
        is_first[order] &= ~np.roll(has_next, 1)
    sure = is_first & (shared.data >= rivals)
    return rows[sure], columns[sure]


def stays(first: Ints, second: Ints) -> Mask:
    """Say which nodes lie in the partner of their first module."""
    return (look_up(match_modules(first, second), first) == second) & (second >= 0)


def agreement(first: Ints, second: Ints) -> float:
    """Return the adjusted mutual information, with chance taken from one shuffle of the nodes."""
    if np.array_equal(first, second):
        return 1.0

    def entropy(counts: Ints) -> float:
        return float(entr(counts / len(first)).sum())

    apart = entropy(np.bincount(first)) + entropy(np.bincount(second))
    shared, by_chance = (
        apart - entropy(shared_nodes(first, other).data)
        for other in (second, np.random.default_rng(0).permutation(second))
    )
    if np.isclose(2 * shared, apart):
        return 1.0
    # Among a few nodes the shuffle itself may match in full.
    return (
        0.0 if np.isclose(2 * by_chance, apart) else (shared - by_chance) / (apart / 2 - by_chance)
    )
