"""Merge the modules that no border parts: slices of one well, or of noise.

Two modules are distinct if the series' level jumps between them, or, where they lie at the same
level, if its rhythm differs. Both are measured against the changes from one window of time to the
next inside the modules, on windows of every width that fits into their stays.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, indicator, renumber
from cyclemod._utils.compiling import kernel
from cyclemod.data.series.modules.contrast import FOR_LEVEL, FOR_RHYTHM, Contrast, Grid
from cyclemod.data.series.pairs import evenly
from cyclemod.data.series.rhythm import LAGS, size_and_skew
from cyclemod.data.series.stays import Stays

#: Modules lie at the same level if their means are closer than so many standard deviations.
_SAME_LEVEL = 3.0
#: At each width so many pairs of windows are measured, each on so many frames, and so many borders
#: between two modules.
_WINDOWS, _FRAMES, _BORDERS = 4096, 1024, 200
#: Frames that are read for one measurement, at most.
_READ = 2**19

_Jumps = Callable[[int], tuple[Floats, Floats]]


@kernel
def _window_means(
    table: Floats, rows: Ints, bounds: Ints, places: Ints, taper: Floats, lags: Ints, means: Floats
) -> None:
    """Average the values, and then |d|, d |d| and d² for the changes d at each lag.

    A row of `bounds` has a window's first frame, and the first frame and the end of its trajectory.
    """
    for window in range(len(bounds)):
        first, begin, end = bounds[window]
        for part in range(len(lags) + 1):
            lag, count, row = lags[part - 1] if part else 0, 0.0, max(3 * part - 2, 0)
            for place in range(len(places)):
                early, weight = first + places[place] - lag // 2, taper[place]
                if early < begin or early + lag >= end or min(rows[early], rows[early + lag]) < 0:
                    continue
                count += weight if part else 1
                for column in range(table.shape[1]):
                    if not part:
                        means[window, 0, column] += table[rows[early], column]
                        continue
                    change = table[rows[early + lag], column] - table[rows[early], column]
                    means[window, row, column] += weight * abs(change)
                    means[window, row + 1, column] += weight * change * abs(change)
                    means[window, row + 2, column] += weight * change * change
            for own in range(row, 3 * part + 1):
                for column in range(table.shape[1]):
                    means[window, own, column] = means[window, own, column] / count


@dataclass(frozen=True, eq=False)
class Borders:
    #: Frame t lies at table[rows[t]], or is a gap.
    table: Floats
    rows: Ints
    starts: Ints
    has_rhythm: bool = True
    _grids: dict[int, Grid] = field(default_factory=dict)

    def _means(self, firsts: Ints, width: int, lags: Ints = LAGS[:0]) -> Floats:
        runs = np.searchsorted(self.starts, firsts, "right") - 1
        bounds = np.column_stack([firsts, self.starts[runs], self.starts[runs + 1]])
        places = evenly(width, _FRAMES)
        means = np.zeros((len(firsts), 1 + 3 * len(lags), self.table.shape[1]))
        # Sharp ends would make a window's rhythm depend on the phase of an oscillation.
        taper = np.sin(np.pi * (places + 0.5) / width)
        _window_means(self.table, self.rows, bounds, places, taper, lags, means)
        return means

    def _fit(self, middles: Ints, width: int) -> Ints:
        """Return the positions of the frames that have a whole window on each side."""
        runs = np.searchsorted(self.starts, middles, "right") - 1
        fits = (middles - width >= self.starts[runs]) & (middles + width <= self.starts[runs + 1])
        return np.flatnonzero(fits)

    def _grid(self, width: int) -> Grid:
        if width not in self._grids:
            middles = evenly(
                len(self.rows),
                min(2 * len(self.rows) // width, _WINDOWS, _READ // min(width, _FRAMES)),
            )
            middles = middles[self._fit(middles, width)]
            lags = LAGS[(width >= LAGS) & self.has_rhythm & (width >= FOR_RHYTHM[0])]
            sides = np.array([self._means(at, width, lags) for at in (middles - width, middles)])
            is_whole = ~np.isnan(sides).any(axis=(0, 2, 3))
            sides = sides[:, is_whole]
            rhythms = np.concatenate(size_and_skew(*(sides[:, :, k::3] for k in (1, 2, 3))), axis=2)
            before, after = rhythms.reshape(2, sides.shape[1], 2 * len(lags) * sides.shape[3])
            levels = (sides[1, :, 0] - sides[0, :, 0]) ** 2
            both = (before + after) / 2, (after - before) ** 2 / 2
            self._grids[width] = Grid(width, middles[is_whole], sides[0, :, 0], levels, *both)
        return self._grids[width]

    def _jumps(self, stays: Stays, width: int) -> tuple[Floats, Floats]:
        """Return, from module to module, the summed jumps of each column, and their number."""
        size, after = stays.count, np.flatnonzero(stays.follows)
        after = after[self._fit(stays.firsts[after], width)]
        pairs = stays.modules[after - 1] * size + stays.modules[after]
        totals = np.bincount(pairs, minlength=size**2)
        strides = -(-totals // _BORDERS)
        taken = pd.Series(pairs).groupby(pairs).cumcount().to_numpy() % strides[pairs] == 0
        middles, pairs = stays.firsts[after[taken]], pairs[taken]
        jumps = (self._means(middles, width) - self._means(middles - width, width))[:, 0]
        weights = strides[pairs] * ~np.isnan(jumps).any(axis=1)
        sums = indicator(pairs, size**2).T @ (np.nan_to_num(jumps) * weights[:, None])
        counts = np.bincount(pairs, weights, size**2)
        return sums.reshape(size, size, -1), counts.reshape(size, size, 1)

    def _moments(self, stays: Stays) -> Floats:
        """Return for each module its frames, and the sums of the columns and of their squares."""
        at = evenly(len(self.rows), _READ // 4)
        at = at[self.rows[at] >= 0]
        points, members = self.table[self.rows[at]], indicator(stays.at(at), stays.count).T
        return np.stack(
            [members @ own for own in (np.ones_like(points), points, points * points)], axis=1
        )

    def _distinct(self, stays: Stays, moments: Floats, jumps: _Jumps) -> Floats:
        """Return how distinct each two modules are in each column. Above 1 they have a border."""
        gaps, is_level = _gaps(moments)
        by_jump, by_gap, by_rhythm = np.zeros((3, *gaps.shape))
        for power in range(int(np.sort(stays.typical)[-2] // FOR_LEVEL).bit_length()):
            (sums, counts), contrast = jumps(2**power), Contrast(stays, self._grid(2**power))
            both_ways = sums - sums.swapaxes(0, 1), counts + counts.swapaxes(0, 1)
            by_jump = np.maximum(by_jump, contrast.by_jump(*both_ways))
            by_gap = np.maximum(by_gap, contrast.by_gap(gaps))
            by_rhythm = np.maximum(by_rhythm, (contrast.by_rhythm() * is_level)[..., None])
        return np.maximum(np.minimum(by_jump, by_gap), by_rhythm)

    def merged(self, stays: Stays) -> Ints:
        """Return the new number of each module. The least distinct two are merged first."""
        groups, moments = np.arange(stays.count), self._moments(stays)
        first_jumps = cache(partial(self._jumps, stays))

        def jumps(width: int) -> tuple[Floats, Floats]:
            sums, counts = first_jumps(width)
            return _between(sums, members), _between(counts, members)

        while groups.max() > 0:
            now, members = stays.relabelled(groups), indicator(groups).toarray()
            distinct = self._distinct(now, np.tensordot(members, moments, (0, 0)), jumps)
            if not (pairs := _without_border(now, distinct.max(axis=2))):
                break
            groups = renumber(np.where(groups == pairs[0][1], pairs[0][0], groups))
        return groups

    def merged_once(self, stays: Stays) -> Ints:
        """Do the same where column k tells the nearness of module k, which a merger outdates.

        Two modules are judged in the column of the one with longer stays, which is the smoother.
        """
        groups, is_free = np.arange(stays.count), np.ones(stays.count, bool)
        distinct = self._distinct(stays, self._moments(stays), partial(self._jumps, stays))
        longer = np.where(stays.typical[:, None] >= stays.typical, groups[:, None], groups)
        distinct = np.take_along_axis(distinct, longer[..., None], 2)[..., 0]
        for first, second in _without_border(stays, distinct):
            if is_free[first] and is_free[second]:
                groups[second] = first
            # A module whose closest match is taken waits for the next round.
            is_free[[first, second]] = False
        return renumber(groups)


def _without_border(stays: Stays, distinct: Floats) -> list[tuple[int, int]]:
    """Return those pairs, the least distinct first. Of equals, those that meet most lead."""
    first, second = np.nonzero(np.triu(distinct <= 1, 1))
    order = np.lexsort((-(stays.jumps + stays.jumps.T)[first, second], distinct[first, second]))
    return list(zip(first[order].tolist(), second[order].tolist(), strict=True))


def _between(table: Floats, members: Floats) -> Floats:
    return np.tensordot(members, np.tensordot(members, table, (0, 1)), (0, 1))


def _gaps(moments: Floats) -> tuple[Floats, Floats]:
    """Return the differences between the modules' means, and which pairs lie at the same level."""
    means, squares = (moments[:, k] / np.maximum(moments[:, 0], 1) for k in (1, 2))
    spreads, gaps = np.sqrt((squares - means**2).clip(0)), means[:, None] - means
    return gaps, (abs(gaps) <= _SAME_LEVEL * (spreads[:, None] + spreads) / 2).all(axis=2)
