"""From a frame's measurements to the point that gets a state: angles, and delayed copies."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, sum_by
from cyclemod._utils.messages import warn
from cyclemod.data.series.pairs import spread_over

#: A frame is described by so many moments, a delay apart, with itself in the middle.
COPIES = 5
#: Frames on which the need for a delay is judged, and the states that stand for the present.
_JUDGED_FRAMES, COARSE_STATES = 20_000, 20
#: Momentum counts if it explains this share of the variance, and with this correlation.
_MUCH_VARIANCE, _STRONG = 0.02, 0.25
#: It is sought at delays that grow by this factor, up to this share of the longest trajectory.
_GROWTH, _LONGEST = 1.25, 1 / 40
#: A step across so much of a column's range is a jump. An angle's other steps are mostly short.
_JUMP, _FEWEST_JUMPS = 0.8, 3


@dataclass(frozen=True)
class Features:
    #: Each column's period, or 0 if it is no angle.
    periods: tuple[float, ...]
    #: Frames between the copies, or 0 for none.
    delay: int = 0

    @property
    def reach(self) -> int:
        """The frames between the first copy and the last."""
        return (COPIES - 1) * self.delay

    def wrapped(self, values: Floats) -> Floats:
        """Bring each angle into one period."""
        periods = np.array(self.periods)
        return np.where(periods > 0, values % np.where(periods > 0, periods, 1), values)

    def on_circles(self, values: Floats) -> tuple[Floats, Ints]:
        """Replace each angle by its cosine and sine, and also return the column that each is of."""
        if not any(self.periods):
            return values, np.arange(values.shape[1])
        parts = [
            (np.cos(2 * np.pi * column / period), np.sin(2 * np.pi * column / period))
            if period
            else (column,)
            for column, period in zip(values.T, self.periods, strict=True)
        ]
        owners = np.repeat(np.arange(len(parts)), list(map(len, parts)))
        return np.column_stack([coordinate for part in parts for coordinate in part]), owners

    def delayed(self, points: Floats, starts: Ints, *, backwards: bool = False) -> Floats:
        """Set the copies side by side. At an end or a gap the nearest frame stands in."""
        if not self.delay:
            return points
        first, last = piece_bounds(np.asarray(np.isnan(points).any(axis=1)), starts)
        shifts = (np.arange(COPIES) - COPIES // 2) * self.delay * (-1 if backwards else 1)
        frames = np.arange(len(points))
        return np.hstack([points[np.clip(frames + shift, first, last)] for shift in shifts])


def piece_bounds(is_gap: Mask, starts: Ints) -> tuple[Ints, Ints]:
    """Return, for each frame, the first and the last of its stretch without a gap or an end."""
    gaps = np.flatnonzero(is_gap)
    cuts = np.unique(np.concatenate([starts, gaps, gaps + 1]))
    lengths = np.diff(cuts)
    return np.repeat(cuts[:-1], lengths), np.repeat(cuts[1:] - 1, lengths)


def needed_delay(points: Floats, states: Ints, starts: Ints) -> int:
    """Return the delay that shows where the series is heading, or 0 if its present says all.

    In a Markov process, past and future are independent once the present state is known. With a
    hidden momentum, a low past means a high future, most of all a quarter of a turn apart. The
    copies then span that quarter. `points` have unit variance.
    """
    first, last = piece_bounds(states < 0, starts)
    frames = np.concatenate(list(spread_over(0, len(states), _JUDGED_FRAMES / len(states))))
    distance, best, strongest = 1, 0, _MUCH_VARIANCE
    while distance <= _LONGEST * (last - first).max():
        at = frames[(frames - distance >= first[frames]) & (frames + distance <= last[frames])]
        past, future = (
            _residuals(points[at + shift], states[at]) for shift in (-distance, distance)
        )
        momentum = -np.mean(past * future) if len(at) > 10 * COARSE_STATES else 0
        if momentum > strongest and momentum > _STRONG * past.std() * future.std():
            best, strongest = distance, momentum
        elif best:
            break
        distance = int(np.ceil(distance * _GROWTH))
    return int(np.ceil(best / (COPIES - 1)))


def _residuals(points: Floats, states: Ints) -> Floats:
    sizes = np.maximum(sum_by(states, None), 1)
    return points - np.column_stack([sum_by(states, column) / sizes for column in points.T])[states]


def guess_period(name: str, column: Floats) -> float:
    """Take radians, unless the values can only be degrees."""
    low, high = np.nanmin(column), np.nanmax(column)
    if high - low <= 2.01 * np.pi or low < -180 or high > 360:
        return 2 * np.pi
    is_degrees = np.nanmax(abs(np.diff(column)), initial=0) > 2.01 * np.pi
    unit = "degrees" if is_degrees else "radians that were not wrapped"
    warn(f"The angle {name!r} was taken as {unit}. Give its period as --periodic COLUMN:PERIOD.")
    return 360.0 if is_degrees else 2 * np.pi


def wraps_around(column: Floats) -> bool:
    """Say whether a column jumps from one end of its range to the other, but seldom half way."""
    steps = abs(np.diff(column[np.isfinite(column)]))
    if not steps.any():
        return False
    steps /= np.nanmax(column) - np.nanmin(column)
    jumps, halves = (steps > _JUMP).sum(), (abs(steps - 0.5) < 0.2).sum()
    is_small = (steps > 0) & (steps < 1 - _JUMP)
    # Two levels also jump, but then nothing lies between them.
    is_filled = np.histogram(column[np.isfinite(column)], 5)[0].all()
    return bool(jumps >= max(_FEWEST_JUMPS, 3 * halves) and is_small.mean() > 0.5 and is_filled)
