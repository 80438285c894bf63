"""Place each row on a regular grid of frames by its time, or refuse times that have none."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.values import split_time
from cyclemod.data.series.frame_time import FRAME_NUMBERS, NO_UNIT, FrameTime
from cyclemod.errors import InputError
from cyclemod.io.series.time_column import STEPS, TimeColumn

#: A step may miss a whole number of frames by this much, since clocks jitter and files round.
_JITTER = 1 / 3
#: This share of the steps may miss by more. A long hole may end anywhere, as after a restart.
_OFF_GRID, _LONG_HOLE = 0.1, 10
#: The pace has changed if so many steps in a row are all longer, or all shorter, by this share.
#: A short series needs fewer: a quarter of its steps. Chance gives no such stretch.
_STRETCH, _SHORTEST_STRETCH, _OTHER_PACE = 20, 5, 0.1
#: No lag spans so many frames, and the sum of all holes stays a 64-bit number.
_LONGEST_HOLE = 2**31
_DAY = 86_400
_IGNORE = "or pass --clock none to take each row as the next frame"


@dataclass(frozen=True)
class Timing:
    frame_time: FrameTime
    #: Each row's frame by the clock; None if the rows of each run are its frames, in order.
    ticks: Ints | None
    note: str


@dataclass
class Clock:
    """Gathers the times of one table, block by block."""

    column: TimeColumn
    #: Builds the error for a cause and a line.
    error: Callable[[str, int], InputError]
    _runs: dict[Hashable, int] = field(default_factory=dict)
    _blocks: list[tuple[Floats, Ints, Ints]] = field(default_factory=list)
    #: For each parser of dates, the first cell that it could not read, with its line.
    _unread: dict[int, tuple[int, str]] = field(default_factory=dict)

    def take_text(self, cells: pd.Series, runs: Any, lines: Ints) -> None:
        """Take the next rows' dates, which are empty where they are missing."""
        readings = np.full((len(self.column.parsers), len(cells)), np.nan)
        for number, parse in enumerate(self.column.parsers):
            if number not in self._unread:
                readings[number] = parse(cells)
                if len(unread := np.flatnonzero(np.isnan(readings[number]) & (cells != ""))):
                    self._unread[number] = int(lines[unread[0]]), cells.iloc[unread[0]]
        if len(self._unread) == len(readings):
            line, cell = max(self._unread.values())
            cause = f"the time {cell!r} in column {self.column.title} cannot be read"
            raise self.error(f"{cause}; write it like the others, {_IGNORE}", line)
        self.take(readings, runs, lines)

    def take(self, readings: Floats, runs: Any, lines: Ints) -> None:
        """Take the next rows' times as numbers, once for each way to read them."""
        codes, names = np.zeros(len(lines), np.int32), [runs]
        if isinstance(runs, np.ndarray):
            codes, names = pd.factorize(runs, use_na_sentinel=False)
        numbers = np.array(
            [self._runs.setdefault(name, len(self._runs)) for name in names], np.int32
        )
        self._blocks.append((np.atleast_2d(readings), numbers[codes], lines))

    def timing(self) -> Timing | None:
        """Return None if the time stands still in every run, and so tells nothing."""
        if not self._blocks:
            return None
        readings, runs, lines = (
            np.concatenate(part, -1) for part in zip(*self._blocks, strict=True)
        )
        self._blocks.clear()
        readings = np.delete(readings, list(self._unread), axis=0)
        order = np.argsort(runs, kind="stable")
        # A step leads from one row that has a time to the next one of its run.
        timed = np.flatnonzero(np.isfinite(readings[0, order]))
        is_step = np.diff(runs[order[timed]]) == 0
        ends, spans = timed[1:][is_step], np.diff(timed)[is_step]
        lines = lines[order[ends]]
        steps = self._steadiest(np.diff(readings[:, order[timed]])[:, is_step], lines)
        if not steps.any():
            return None
        direction = 1 if np.sign(steps).sum() >= 0 else -1
        steps *= direction
        self._refuse_disorder(steps, lines)
        length = self._frame_length(steps / spans, lines)
        missing = (np.round(steps / length) - spans).clip(0, _LONGEST_HOLE).astype(np.int64)
        ticks = None
        if direction < 0 or missing.any():
            advance, ticks = np.ones(len(order), np.int64), np.empty(len(order), np.int64)
            advance[ends] += missing
            ticks[order] = direction * np.cumsum(advance)
        time = self._as_time(length)
        return Timing(time, ticks, self._described(time, missing, direction))

    def _steadiest(self, readings: Floats, lines: Ints) -> Floats:
        """Return the steps under that order of day and month which makes them most even."""
        if self.column.is_time_of_day:
            readings = (readings + _DAY / 2) % _DAY - _DAY / 2
        # A repeated time is repeated, and refused, under either order.
        if (readings == readings[0]).all() or not readings.all():
            return np.asarray(readings[0])
        usual = np.median(readings, axis=1, keepdims=True)
        uneven = (abs(readings - usual) > _JITTER * abs(usual)).sum(axis=1)
        if uneven[0] == uneven[1]:
            cause = f"the dates in column {self.column.title} could start with the day or the month"
            raise self.error(f"{cause}; write them as 2024-01-31, {_IGNORE}", int(lines[0]))
        return np.asarray(readings[uneven.argmin()])

    def _refuse_disorder(self, steps: Floats, lines: Ints) -> None:
        if len(faults := np.flatnonzero(steps <= 0)):
            first = faults[lines[faults].argmin()]
            fault = "is repeated" if steps[first] == 0 else "steps back"
            remedy = "" if steps[first] == 0 else "sort the rows by time, "
            raise self.error(
                f"the time in column {self.column.title} {fault} here (times that are repeated or "
                f"out of order: {len(faults):,}); {remedy}name the runs with --trajectory, "
                + _IGNORE,
                int(lines[first]),
            )

    def _frame_length(self, steps: Floats, lines: Ints) -> float:
        """Return the time between frames. Holes lengthen steps, so it is sought among the short."""
        length = np.quantile(steps, 0.25, method="lower")
        for _ in range(2):
            length = steps[np.round(steps / length) == 1].mean()
        frames = steps / length
        is_off = (abs(frames - np.round(frames).clip(1)) > _JITTER) & (frames < _LONG_HOLE)
        stretch = int(np.clip(len(steps) // 4, _SHORTEST_STRETCH, _STRETCH))
        faults = np.flatnonzero(is_off) if is_off.mean() > _OFF_GRID else np.empty(0, int)
        for is_other in (frames > 1 + _OTHER_PACE, frames < 1 - _OTHER_PACE):
            if not len(faults) and is_other.sum() >= stretch:
                faults = np.flatnonzero(sliding_window_view(is_other, stretch).all(axis=1))
        if len(faults):
            usual, here = self._as_time(length), self._as_time(steps[faults[0]])
            raise self.error(
                f"the time in column {self.column.title} has uneven steps: {here} here, and "
                f"{usual} elsewhere; sample the series at one pace, {_IGNORE}",
                int(lines[faults[0]]),
            )
        return float(length)

    def _as_time(self, length: float) -> FrameTime:
        unit = self.column.unit
        time = FrameTime(length, unit) if unit else FrameTime.of_seconds(length)
        return time._replace(length=float(f"{time.length:.6g}"))

    def _described(self, time: FrameTime, missing: Ints, direction: int) -> str:
        text = f"By the time in column {self.column.title}, the frames are {time} apart."
        if direction < 0:
            text += " That time falls, so the rows were read from the bottom up."
        if holes := np.count_nonzero(missing):
            text += f" Its holes are gaps: {holes:,}, with {missing.sum():,} missing frames in all."
        return text


def common_time(clocks: list[tuple[str, FrameTime]]) -> FrameTime | None:
    """Return the time between frames, on which the clocks of all inputs must agree."""
    # A clock that names its unit says most, and one that only numbers the frames says least.
    ranked = sorted(clocks, key=lambda pair: (not pair[1].seconds, pair[1].unit == FRAME_NUMBERS))
    kinds = {time.unit: (title, time) for title, time in ranked[::-1]}.values()
    for title, time in ranked:
        for other_title, other in kinds:
            if time.differs(other):
                raise InputError(
                    f"the series have different clocks: the frames of {other_title} are {other} "
                    f"apart, and those of {title} {time}; sample them at one pace, {_IGNORE}"
                )
    return ranked[0][1] if ranked else None


def with_dt(time: FrameTime | None, dt: str | None) -> FrameTime | None:
    """Return the time between frames, on which the time column and `dt` must agree."""
    given = FrameTime(*split_time(dt)) if dt else None
    if not (time and given):
        return time or given
    # `dt` may give a count of steps its time, or a time without a unit its real one.
    is_open = time.unit in (FRAME_NUMBERS, STEPS) or (
        time.unit == NO_UNIT and (time.length == 1 or given.unit != NO_UNIT)
    )
    if not is_open and given.differs(time):
        raise InputError(
            f"--dt {dt} contradicts the time column, by which the frames are {time} apart; "
            "leave out --dt, or pass --clock none to ignore that column"
        )
    return time if given.unit == NO_UNIT and not is_open else given
