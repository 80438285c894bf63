"""Names for the modules of measurements, whose states' numbers mean nothing to a reader."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, sum_by
from cyclemod.data.series.trajectories import Trajectories

#: A name gives the values of so many columns.
_COLUMNS = 2


@dataclass(frozen=True, eq=False)
class Centres:
    """Where each state lies among the measurements."""

    columns: list[str]
    periods: Floats
    populations: Floats
    #: State by column: the mean, which for an angle is a point in the complex plane.
    means: Floats
    #: Each column's mean and spread over all frames, in the same form.
    overall: Floats
    spreads: Floats
    #: The columns that are never negative. An angle's mean is then given from 0 to its period.
    is_from_zero: Mask

    @classmethod
    def of(cls, series: Trajectories) -> "Centres | None":
        if series.values is None or series.codebook is None:
            return None
        periods, is_known = np.array(series.codebook.features.periods), series.frames >= 0
        states, size, parts = series.frames[is_known], len(series.states), []
        visits = np.maximum(sum_by(states, None, size), 1)
        for column, period in zip(series.values.to_numpy()[is_known].T, periods, strict=True):
            points = np.exp(2j * np.pi * column / period) if period else column + 0j
            sums = sum_by(states, points.real, size) + 1j * sum_by(states, points.imag, size)
            parts.append((sums / visits, points.mean(), abs(points - points.mean()).mean()))
        means, overall, spreads = map(np.array, zip(*parts, strict=True))
        columns, is_from_zero = list(series.values.columns), series.values.min().to_numpy() >= 0
        return cls(columns, periods, series.populations, means.T, overall, spreads, is_from_zero)

    def name(self, states: Ints) -> str:
        """Give the mean of the columns in which these states stand out most."""
        weights = self.populations[states]
        mean = weights @ self.means[states] / max(weights.sum(), FLOOR)
        oddness = abs(mean - self.overall) / np.maximum(self.spreads, FLOOR)
        values = np.where(self.periods > 0, np.angle(mean) / (2 * np.pi) * self.periods, mean.real)
        values += self.periods * (self.is_from_zero & (values < 0))
        chosen = np.sort(np.argsort(-oddness, kind="stable")[:_COLUMNS])
        return ", ".join(f"{self.columns[k]} ≈ {float(f'{values[k]:.3g}'):g}" for k in chosen)
