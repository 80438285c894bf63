"""From a frame's measurements to the point that gets a state: angles, baselines and delays."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod._utils.words import counted

#: A frame is described by so many moments, a delay apart, with itself in the middle.
COPIES = 5
#: A step across so much of a column's range is a jump. An angle's other steps are mostly short.
_JUMP, _FEWEST_JUMPS = 0.8, 3


@dataclass(frozen=True)
class Features:
    #: Each column's period, or 0 if it is no angle.
    periods: tuple[float, ...]
    #: Frames between the copies, or 0 for none.
    delay: int = 0
    #: The width of a window whose mean and rhythm describe its middle frame, or 0 for none.
    window: int = 0
    #: For each column, the frames of the running mean that is taken from it, or 0 for none.
    baselines: tuple[int, ...] = ()
    #: Whether copies reach across a gap.
    bridges_gaps: bool = True

    @property
    def reach(self) -> int:
        """The frames between the first that describes a frame and the last."""
        return self.window or (COPIES - 1) * self.delay

    @property
    def description(self) -> str:
        if self.window:
            return f"the mean and the rhythm of a window of {self.window:,} frames"
        if self.delay:
            return f"{COPIES} moments, {counted(self.delay, 'frame')} apart"
        return "its values alone"

    def levelled(self, values: Floats) -> Floats:
        """Take each baseline from its column."""
        if not any(self.baselines):
            return values
        table = pd.DataFrame(values, copy=True)
        for column, frames in enumerate(self.baselines):
            if frames:
                table[column] -= table[column].rolling(frames, 1, center=True).mean()
        return table.to_numpy()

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

    def delayed(self, points: Floats, starts: Ints) -> Floats:
        """Set the copies side by side. At an end or a gap, a frame nearer the middle stands in."""
        if not self.delay:
            return points
        frames, is_gap = np.arange(len(points)), np.isnan(points).any(axis=1)
        gaps = np.flatnonzero(is_gap & (not self.bridges_gaps))
        cuts = np.unique(np.concatenate([starts, gaps, gaps + 1]))
        first, last = np.repeat([cuts[:-1], cuts[1:] - 1], np.diff(cuts), axis=1)
        before = np.maximum.accumulate(np.where(is_gap, 0, frames))
        after = np.minimum.accumulate(np.where(is_gap, frames[-1], frames)[::-1])[::-1]
        copies = []
        for shift in (np.arange(COPIES) - COPIES // 2) * self.delay:
            at = np.clip(frames + shift, first, last)
            copies.append(points[(after if shift < 0 else before)[at] if shift else at])
        return np.hstack(copies)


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
