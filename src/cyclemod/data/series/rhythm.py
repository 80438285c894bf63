"""Describe how a series moves within a window of time, whatever its phase.

For each of a ladder of lags there are two features of the changes over that lag. Their mean size is
the variogram, which holds what a spectrum does. Their skew tells a slow rise from a slow fall.
"""

from collections.abc import Iterator

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, offsets

#: Two for each octave.
LAGS = np.array([1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256])
#: Changes below this many standard deviations count as rest, which keeps the logarithm finite.
_REST = 3e-3
#: A window moves in hops of an eighth of its width, and weighs its outer hops less.
_HOPS = 8
_TAPER = np.array([1, 2, 3, 3, 3, 3, 3, 2, 1])


def size_and_skew(sizes: Floats, signed_squares: Floats, squares: Floats) -> tuple[Floats, Floats]:
    """Take the means of |d|, d |d| and d² over a window's changes d."""
    return np.log(sizes + _REST), signed_squares / (squares + _REST**2)


class SlidingWindow:
    """Windows of one width, along each trajectory. All frames of a hop share theirs."""

    def __init__(self, width: int, starts: Ints) -> None:
        self.width, self.lengths = width, np.diff(starts)
        hop = max(width // _HOPS, 1)
        counts = -(-self.lengths // hop)
        self._owners = np.repeat(np.arange(len(self.lengths), dtype=np.int32), self.lengths)
        within = np.arange(starts[-1]) - starts[self._owners]
        #: The window of each frame.
        self.of_frames: Ints = offsets(counts)[self._owners] + within // hop
        #: Windows that lie so many apart do not overlap.
        self.apart = -(-width // hop)
        self._first = np.repeat(offsets(counts)[:-1], counts)
        self._last = self._first + np.repeat(counts, counts) - 1
        # Near an end the window stops short, since half a window would be noisier than all others.
        inset = np.minimum(len(_TAPER) // 2, (self._last - self._first) // 2)
        self._centres = np.clip(np.arange(counts.sum()), self._first + inset, self._last - inset)
        #: The trajectory of each window.
        self.runs: Ints = np.repeat(np.arange(len(counts)), counts)

    def _sums(self, column: Floats) -> Floats:
        by_hop, sums = np.bincount(self.of_frames, column), np.zeros(len(self._centres))
        if len(self.lengths) == 1:
            return np.convolve(by_hop, _TAPER)[self._centres + len(_TAPER) // 2]
        for shift, weight in enumerate(_TAPER.tolist(), -(len(_TAPER) // 2)):
            at = self._centres + shift
            sums += weight * by_hop.take(at, mode="clip") * (self._first <= at) * (at <= self._last)
        return sums

    def _means(self, *columns: Floats) -> list[Floats]:
        """The columns lack the same frames. A window without any has no mean."""
        is_known = ~np.isnan(columns[0])
        counts = self._sums(1.0 * is_known)
        counts[counts == 0] = np.nan
        return [self._sums(np.where(is_known, column, 0)) / counts for column in columns]

    def _changes(self, column: Floats, lag: int) -> Floats:
        changes, is_joined = np.full(len(column), np.nan), self._owners[lag:] == self._owners[:-lag]
        inner = np.where(is_joined, column[lag:] - column[:-lag], np.nan)
        changes[lag // 2 : lag // 2 + len(inner)] = inner
        return changes

    def features(self, points: Floats, kept: Ints | None = None) -> Iterator[Floats]:
        """Yield, column by column, the mean and then each lag's size and skew; or those `kept`."""
        number, lags = 0, LAGS[self.width >= 2 * LAGS].tolist()
        for column in points.T:
            for lag in (0, *lags):
                numbers = range(number, number := number + (2 if lag else 1))
                wanted = [kept is None or own in kept for own in numbers]
                if not any(wanted):
                    continue
                if lag:
                    sizes = abs(changes := self._changes(column, lag))
                    found = [*size_and_skew(*self._means(sizes, changes * sizes, sizes**2))]
                else:
                    found = self._means(column)
                yield from (own for own, is_kept in zip(found, wanted, strict=True) if is_kept)
