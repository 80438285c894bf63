"""Do the data support a move, or would a repeat of the observation differ as much?

The nodes that go from one module to the same other are tested together, and each alone. Splits
and merges are such moves too.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, rel_entr

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, sum_by
from cyclemod.measures.tracking.record import Record
from cyclemod.options import ALPHA

#: The odds of the new module against the old must rise by this factor. With enough data every
#: shift beats chance, also one that merely tips a close decision.
LEAST_SHIFT = 2


class Window(NamedTuple):
    """The stages that count as before a move, and as after it. Each end may differ by node."""

    since: Ints | int
    at: int
    until: Ints | int


class Support(NamedTuple):
    """The nodes that moved, with p-values that allow for all moves that might have been tested."""

    nodes: Ints
    alone: Floats
    together: Floats

    @property
    def p_values(self) -> Floats:
        return np.minimum(self.alone, self.together)

    @property
    def is_real(self) -> Mask:
        return self.p_values < ALPHA


def support(record: Record, old: Ints, new: Ints, window: Window) -> Support:
    """Test whether each mover's ties have turned from the nodes it left to those it joined."""
    is_known = (old >= 0) & (new >= 0)
    nodes = np.flatnonzero(is_known & (old != new))
    if not len(nodes):
        return Support(nodes, np.empty(0), np.empty(0))
    count = int(max(old.max(), new.max())) + 1
    pairs, group = np.unique(old[nodes].astype(np.int64) * count + new[nodes], return_inverse=True)
    (sources, targets), sizes = np.divmod(pairs, count), np.bincount(group)
    left, joined = (sum_by(*side, count) for side in ((old, None), (new, None)))
    rests = np.array([joined[targets], left[sources]]) - sizes
    # In a split or a merge one side is empty, and the ties among the movers stand for it.
    side_of_own = np.where(rests.min(axis=0) < sizes - 1, rests.argmin(axis=0), -1)
    weights, variances = _tables(record, nodes, old, new, window, side_of_own[group])
    # Each node might have gone to each module, at each stage, alone or with others.
    tests = np.log(2 * (record.stages - 1) * len(np.unique(new[is_known])))
    sets = gammaln(left[sources] + 1) - gammaln(sizes + 1) - gammaln(left[sources] - sizes + 1)
    sets += np.log(sizes * (sizes + 1.0) * len(np.unique(old[is_known])))
    summed = np.zeros((2, len(pairs), 2, 2))
    for total, tables in zip(summed, (weights, variances), strict=True):
        np.add.at(total, group, tables)
    alone = _evidence(weights, variances) - tests - np.log(is_known.sum())
    together = _evidence(*summed) - tests - sets
    return Support(nodes, *(np.exp(-nats.clip(0)) for nats in (alone, together[group])))


def _tables(
    record: Record, nodes: Ints, old: Ints, new: Ints, window: Window, side_of_own: Ints
) -> tuple[Floats, Floats]:
    """Return each node's weights and variances: before and after, to the joined and the left."""
    since, until = (np.broadcast_to(end, old.shape)[nodes] for end in (window.since, window.until))
    entries, owners = record.entries(nodes, since, until)
    others = record.others[entries]
    is_joined, is_left = (side[others] == side[nodes][owners] for side in (new, old))
    is_own = is_joined & is_left
    sides = np.select([is_own, is_joined, is_left], [side_of_own[owners], 0, 1], -1)
    is_after = record.keys[entries] % record.stages >= window.at
    cells = np.where(sides < 0, -1, 4 * owners + 2 * is_after + sides)
    # A tie among the movers is met from both ends.
    values = record.weights[entries], record.variances[entries] * (1 + is_own)
    weights, variances = (sum_by(cells, part, 4 * len(nodes)).reshape(-1, 2, 2) for part in values)
    return weights, variances


def _evidence(weights: Floats, variances: Floats) -> Floats:
    """Return the log-likelihood ratio of each table, or 0 if the odds have not risen enough.

    By Chernoff's bound, chance reaches x nats in at most exp(−x) of the cases. Weights become
    counts of independent events by the ratio of their sum to its variance.
    """
    totals, spreads = (part.sum(axis=2, keepdims=True) for part in (weights, variances))
    counts = weights * totals / np.maximum(spreads, FLOOR)
    rows, columns = (counts.sum(axis=axis, keepdims=True) for axis in (2, 1))
    expected = rows * columns / np.maximum(rows.sum(axis=1, keepdims=True), FLOOR)
    has_risen = counts[:, 1, 0] * counts[:, 0, 1] > LEAST_SHIFT * counts[:, 0, 0] * counts[:, 1, 1]
    return np.asarray(rel_entr(counts, expected).sum(axis=(1, 2)) * has_risen)
