"""`Ties`: how much joins each two nodes, and how far that would vary in a repeat of the data."""

from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, with_data, without_diagonal
from cyclemod.cycles.steps import Steps

#: Blocks of time among which a pair's events are expected to spread evenly.
_BLOCKS = 8


class Ties(NamedTuple):
    """Both matrices are symmetric, have the same entries, and lack self-loops."""

    weights: Sparse
    variances: Sparse


def counted_ties(counts: Sparse, together: float = 1) -> Ties:
    """Take the weights for Poisson counts, of which so many come together."""
    weights = without_diagonal(Sparse(counts + counts.T))
    weights.sort_indices()
    return Ties(weights, with_data(weights, together * weights.data))


def event_ties(events: Steps, unit: float) -> Ties:
    """An event counts by the root of its amount in some unit, so that no few large ones decide.

    Events come in bursts and get replies. So a pair's variance is how far its weight scatters
    among blocks of time, and at least that of independent events.
    """
    events = events.at(events.sources != events.targets)
    shape = events.size, events.size
    if not len(events):
        return Ties(Sparse(shape), Sparse(shape))
    low, high = np.sort([events.sources, events.targets], axis=0).astype(np.int64)
    pairs, pair = np.unique(low * events.size + high, return_inverse=True)
    marks = np.sqrt(events.amounts / unit)
    weights = np.bincount(pair, marks)
    variances = np.maximum(np.bincount(pair, marks**2), _scatter(events, pair, marks, weights))
    ends = np.divmod(pairs, events.size)
    both_ways = np.concatenate(ends), np.concatenate(ends[::-1])
    return Ties(*(Sparse((np.tile(part, 2), both_ways), shape) for part in (weights, variances)))


def _scatter(events: Steps, pair: Ints, marks: Floats, weights: Floats) -> Floats:
    """The blocks hold equally many events, so a rhythm that all pairs share is no scatter."""
    blocks = np.searchsorted(np.sort(events.elapsed), events.elapsed) * _BLOCKS // len(events)
    shares = np.bincount(blocks, marks, _BLOCKS) / marks.sum()
    if np.count_nonzero(shares) < 2:
        return np.zeros(len(weights))
    squares = sum(
        (np.bincount(pair, marks * (blocks == block), len(weights)) - share * weights) ** 2
        for block, share in enumerate(shares)
    )
    return np.asarray(squares / (1 - shares @ shares))
