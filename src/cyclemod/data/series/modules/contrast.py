"""How far each two modules differ, against the changes between windows of time inside them.

Every figure is scaled so that a value above 1 counts as a difference.
"""

from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, indicator, look_up
from cyclemod.data.series.stays import Stays

#: A level jumps if it changes at the borders by so many times its usual change, and by one standard
#: error more, since the borders were put where it changes most.
_JUMP = 3.0
#: The means of adjacent slices of an even continuum are so many changes between any windows apart.
_GAP = 6**0.5
#: A stay must hold so many windows to tell a level, and between these many to tell a rhythm.
FOR_LEVEL, FOR_RHYTHM = 3, (4, 16)
#: A usual change rests on at least so many pairs of windows.
_FEWEST = 3


class Grid(NamedTuple):
    """Pairs of adjacent windows of one width, which meet at the frames `middles`."""

    width: int
    middles: Ints
    #: Each column's mean in the first window, and its squared change to the second.
    levels: Floats
    level_changes: Floats
    #: The features of rhythm: their mean over both windows, and half their squared change.
    rhythms: Floats
    rhythm_changes: Floats


class Contrast:
    """It takes the pairs of windows that lie within one stay."""

    def __init__(self, stays: Stays, grid: Grid) -> None:
        self.stays, self.grid = stays, grid
        stay = stays.number_at(grid.middles - grid.width)
        inside = np.where(stay == stays.number_at(grid.middles + grid.width - 1), stay, -1)
        self._modules = look_up(stays.modules, inside)
        self._members = indicator(self._modules, stays.count).T
        self._counts = self._members.sum(axis=1)[:, None]
        #: The windows that the shorter of each two modules' stays holds.
        self._held = np.minimum.outer(stays.typical, stays.typical) / grid.width

    def _means(self, values: Floats) -> Floats:
        return np.asarray(self._members @ values / np.maximum(self._counts, 1))

    def _squared_deviations(self, values: Floats) -> Floats:
        return np.asarray((values - self._means(values)[self._modules]) ** 2)

    def _pooled(self, squares: Floats) -> Floats:
        """Return their mean over each two modules together."""
        sums, counts = self._members @ squares, self._counts + self._counts.T
        return np.asarray((sums[:, None] + sums) / np.maximum(counts, 1)[..., None])

    def _own(self, squares: Floats) -> Floats:
        """Return their mean in the first of each two modules, or in both if it has too few."""
        has_enough = self._counts[..., None] >= _FEWEST
        return np.where(has_enough, self._means(squares)[:, None], self._pooled(squares))

    def _relative(self, differences: Floats, squares: Floats) -> Floats:
        usual = np.sqrt(self._own(squares))
        ratios = abs(differences) / np.maximum((usual + usual.swapaxes(0, 1)) / 2, 1e-9)
        is_measured = (self._held >= FOR_LEVEL) & (self._counts + self._counts.T >= _FEWEST)
        return np.where(is_measured[..., None], ratios, 0)

    def by_jump(self, sums: Floats, borders: Floats) -> Floats:
        """Take the summed jumps at each two modules' borders. Those that never meet need none."""
        jumps = np.where(borders > 0, sums / np.maximum(borders, 1), np.inf)
        error = 1 / np.sqrt(np.maximum(borders, 1))
        return np.asarray(self._relative(jumps, self.grid.level_changes) / (_JUMP + error))

    def by_gap(self, gaps: Floats) -> Floats:
        """The top of a barrier has sharp borders too, but is as wide as it is far from a well."""
        return self._relative(gaps, 2 * self._squared_deviations(self.grid.levels)) / _GAP

    def by_rhythm(self) -> Floats:
        """The feature that differs most must pay for placing the borders, as in the BIC."""
        stays, grid, means = self.stays, self.grid, self._means(self.grid.rhythms)
        windows = np.maximum(stays.frames, 1) / grid.width
        noise = np.maximum(self._own(grid.rhythm_changes), self._pooled(grid.rhythm_changes))
        errors = np.maximum(noise, self._pooled(self._squared_deviations(grid.rhythms)))
        errors /= windows[:, None, None]
        errors = np.maximum(errors + errors.swapaxes(0, 1), 1e-12)
        evidence = ((means[:, None] - means) ** 2 / errors).max(axis=2, initial=0) / 2
        borders = 2 * np.minimum.outer(stays.entries, stays.entries) + 1
        price = borders * np.log(np.maximum(windows[:, None] + windows, 1))
        is_measured = (FOR_RHYTHM[0] <= self._held) & (self._held < FOR_RHYTHM[1])
        is_measured &= np.minimum(self._counts, self._counts.T) >= _FEWEST
        return np.asarray(np.sqrt(evidence / np.maximum(price, FLOOR)) * is_measured)
