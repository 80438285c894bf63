"""Pairs of frames that lie a lag apart, counted by their states in blocks of time."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import FLOOR, Ints, Sparse
from cyclemod.data.series.mapped import release

#: Frames or cells handled at once: enough to hide Python's overhead, in a few megabytes.
CHUNK = 2**20
#: The state of a frame that has none.
GAP = -1
#: The most pairs that one frame starts.
_ROUNDS = 16
#: Blocks of time whose spread gives the errors, as for the cycles of a sequence.
BLOCKS = 32
_GOLDEN = (np.sqrt(5) - 1) / 2


def block_ends(frames: int, blocks: int) -> Ints:
    """Return where each block starts, and then the end."""
    return np.linspace(0, frames, blocks + 1).astype(np.int64)


def spread_over(begin: int, end: int, share: float, phase: int = 0) -> Iterator[Ints]:
    """Yield this share of the frames, in chunks: evenly spread, but in step with no period."""
    count = end - begin if share >= 1 else int(np.ceil((end - begin) * share))
    for first in range(0, count, CHUNK):
        at = np.arange(first, min(first + CHUNK, count))
        if share < 1:
            at = ((at + (at + phase) * _GOLDEN % 1) * ((end - begin) / count)).astype(np.int64)
        yield begin + at


def evenly(frames: int, most: int) -> Ints:
    """Return up to about so many of the frames, spread in that way."""
    return np.concatenate(list(spread_over(0, frames, most / frames)))


def count_matrix(sources: Ints, targets: Ints, size: int) -> Sparse:
    if size**2 <= max(4 * len(sources), 2**12):  # Counting densely needs no sorting.
        cells = np.bincount(sources.astype(np.int64) * size + targets, minlength=size**2)
        return Sparse(cells.reshape(size, size).astype(np.float64))
    ends = sources.astype(np.int32), targets.astype(np.int32)
    return Sparse((np.ones(len(sources)), ends), shape=(size, size))


def pair_counts(
    frames: Ints,
    starts: Ints,
    size: int,
    lag: int,
    *,
    up_to: bool = False,
    blocks: int = BLOCKS,
    most: float = np.inf,
) -> list[Sparse]:
    """Count, for each block, the pairs that start in it. Both ends lie in one trajectory.

    With `up_to`, each frame starts a few pairs, whose lags are drawn from 1 to `lag`. If there are
    more than `most` pairs, an even sample is counted.

    >>> pair_counts(np.array([0, 1, 1, 0]), np.array([0, 3, 4]), 2, 1, blocks=1)[0].toarray()
    array([[0., 1.],
           [0., 1.]])
    """
    rounds, rng = min(lag, _ROUNDS) if up_to else 1, np.random.default_rng(0)
    share, counts = most / (len(frames) * rounds), []
    for begin, end in pairwise(block_ends(len(frames), blocks).tolist()):
        total, waiting = Sparse((size, size)), [np.empty((2, 0), frames.dtype)]
        for phase in range(rounds):
            for at in spread_over(begin, end, share, phase):
                later = at + lag
                if up_to:  # Evenly spaced lags would fall in step with some period.
                    later = at + 1 + (phase if lag == rounds else rng.integers(lag, size=len(at)))
                stops = starts[np.searchsorted(starts, at, "right") if len(starts) > 2 else -1]
                ends = np.array([frames[times[later < stops]] for times in (at, later)])
                waiting.append(ends[:, (ends != GAP).all(axis=0)])
                if sum(pairs.shape[1] for pairs in waiting) >= CHUNK:
                    total, waiting = total + _counted(waiting, size), [waiting[0][:, :0]]
        counts.append(total + _counted(waiting, size))
        release(frames)
    return counts


def _counted(pairs: list[Ints], size: int) -> Sparse:
    sources, targets = np.concatenate(pairs, axis=1)
    return count_matrix(sources, targets, size)


def summed(counts: Sequence[Sparse]) -> Sparse:
    return sum(counts, Sparse(counts[0].shape))


def company(blocks: Sequence[Sparse]) -> Sparse:
    """Return each pair of states' share of the pairs of frames, whichever came first."""
    counts = summed(blocks)
    both = Sparse(counts + counts.T)
    both.sort_indices()
    return both / max(both.sum(), FLOOR)
