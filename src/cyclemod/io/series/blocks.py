"""Blocks of frames, and what is found out about a series while they are read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod._utils.messages import listed
from cyclemod.cycles.network import name_array
from cyclemod.data.series.frame_time import FrameTime
from cyclemod.errors import InputError
from cyclemod.io.series.angles import refuse_unread_periods, split_period
from cyclemod.io.series.clock import Clock
from cyclemod.io.tables.table import find_column
from cyclemod.options import SequenceOptions


class MeasurementsError(InputError):
    """The frames were taken for states, and hold fractions."""


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive frames: frame-by-column measurements, or one state each (NumPy or Arrow)."""

    values: Any
    #: The name of the trajectory, an array with one for each frame, or None if there is only one.
    run: Any


@dataclass
class Findings:
    """What the inputs of one series tell besides their frames."""

    options: SequenceOptions
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[tuple[str, str]] = field(default_factory=list)
    #: The periods that each file declares, and the frame time of each input that has a clock.
    periods: list[dict[str, float]] = field(default_factory=list)
    clocks: list[tuple[str, FrameTime]] = field(default_factory=list)
    #: For each table whose rows are not its frames in order: its first row, and each row's frame.
    ticks: dict[int, Ints] = field(default_factory=dict)
    #: The rows that have been read so far.
    rows: int = 0

    def keep_timing(self, clock: Clock, title: str, first_row: int) -> None:
        if timing := clock.timing():
            self.clocks.append((title, timing.frame_time))
            self.notes.append(timing.note)
            if timing.ticks is not None:
                self.ticks[first_row] = timing.ticks

    def named(self, header: list[str] | None, width: int) -> tuple[list[int], int | None]:
        """Return the positions of the value columns that the options name, and of the runs."""
        options, run = self.options, None
        refuse_unread_periods(header, options)
        if options.trajectory:
            run = find_column(header, width, options.trajectory, "--trajectory")
        angles = [split_period(argument)[0] for argument in options.periodic]
        flags = {name: "--periodic" if name in angles else "--column" for name in options.column}
        return [find_column(header, width, name, flag) for name, flag in flags.items()], run

    def chosen(
        self, header: list[str] | None, width: int, named: list[int], taken: list[int | None]
    ) -> list[int]:
        """Return the value columns: those named, or else the only one that is left."""
        columns = named or [k for k in range(width) if k not in taken and (not header or header[k])]
        if not (named or len(columns) == 1 or (columns and self.options.states and not header)):
            choices = listed(header) if header else f"1 to {width}"
            raise InputError(f"it has the columns {choices}; choose with --column")
        self.columns = [header[k] if header else f"column {k + 1}" for k in columns]
        return columns


def unused_columns(width: int, named: list[int], run: int | None, values_from: int) -> list[int]:
    """Return the columns that may tell the time. The values are among the first `values_from`."""
    free = [k for k in range(values_from) if k != run]
    values = named or (free if len(free) == 1 else [])
    return [k for k in range(width) if k != run and k not in values]


def within(outer: Any, inner: Any) -> Any:
    """Name a trajectory so that those of different files stay apart."""
    if outer is None or inner is None:
        return inner if outer is None else outer
    if isinstance(inner, np.ndarray):
        return name_array([f"{outer}/{name}" for name in inner])
    return f"{outer}/{inner}"
