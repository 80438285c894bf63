"""The raw material of a sequence: blocks of frames from tables, arrays and Python objects."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints
from cyclemod._utils.messages import SHOWN_CHARACTERS, listed, warn
from cyclemod.errors import InputError
from cyclemod.io.formats import detect
from cyclemod.io.idle_options import reject_idle
from cyclemod.io.networks.values import real_numbers
from cyclemod.io.series.angles import declared_periods, refuse_unread_periods, split_period
from cyclemod.io.series.clock import Clock
from cyclemod.io.series.gaps import MARK, measurements
from cyclemod.io.series.header import find_header
from cyclemod.io.series.rows import END_OF_SET, RunNames, rows_by_part
from cyclemod.io.series.time_column import TimeColumn, find_time_column
from cyclemod.io.series.times import seconds
from cyclemod.io.source import Source, are_file_names
from cyclemod.io.tables.delimited import BLANKS, SAMPLE_ROWS, WHOLE_LINE, Rows
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Table, find_column, text_table, widest
from cyclemod.network import name_array
from cyclemod.options import NO_CLOCK, SequenceOptions
from cyclemod.series.frame_time import FrameTime
from cyclemod.series.pairs import CHUNK

_NOT_REAL = "--states needs columns of real numbers"
_File = str | os.PathLike | Source


class MeasurementsError(InputError):
    """The frames were taken for states, and hold fractions."""


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive frames: frame-by-column measurements, or one state each (NumPy or Arrow)."""

    values: Any
    #: The name of the trajectory, an array with one for each frame, or None if there is only one.
    run: Any


@dataclass
class BlockReader:
    """Yields frames, and keeps what it finds out along the way."""

    options: SequenceOptions
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[tuple[str, str]] = field(default_factory=list)
    #: The periods that each file declares, and the frame time of each input that has a clock.
    periods: list[dict[str, float]] = field(default_factory=list)
    clocks: list[tuple[str, FrameTime]] = field(default_factory=list)
    #: For each table whose rows are not its frames in order: its first row, and each row's frame.
    ticks: dict[int, Ints] = field(default_factory=dict)
    _rows: int = 0

    def blocks_of(self, data: Any) -> Iterator[Block]:
        """Yield the frames of one trajectory, one table, or a list of either."""
        for block in self._blocks_of(data):
            self._rows += len(block.values)
            yield block

    def _blocks_of(self, data: Any) -> Iterator[Block]:
        if are_file_names(data):
            data = list(map(Path, data))
        if isinstance(data, Mapping):
            parts = list(data.items())
        elif isinstance(data, list | tuple) and data and all(map(_is_whole_run, data)):
            parts = list(enumerate(data))
        else:
            parts = [(None, data)]
        if not all(isinstance(part, _File) for _, part in parts):
            reject_idle(self.options, (), "a sequence in memory")
        for name, part in parts:
            if isinstance(part, _File):
                source = part if isinstance(part, Source) else Source(part)
                with source.blamed():
                    yield from self._file_blocks(source, name)
                self.files.append((source.name, source.sha256))
            elif isinstance(part, pd.DataFrame):
                yield from self._frame_blocks(part, name)
            else:
                yield from self._array_blocks(_as_array(part, self.options), name)
                if isinstance(part, pd.Series):
                    column = self._time_column_of(part.to_frame(), [0], None)
                    self._time_frame(part.to_frame(), column, name, name)
            if not isinstance(part, pd.DataFrame | pd.Series | _File):
                self._refuse_clock("an array or a list")

    def _file_blocks(self, source: Source, name: Any) -> Iterator[Block]:
        own = detect(source, self.options)
        if not own.arrays:
            table = _unsplit(own.open_table(source, self.options), self.options)
            yield from self._table_blocks(table, name)
            return
        if source.members:  # An archive is loaded whole, and a plain array in parts.
            source.check_size(limits.FILE_BYTES)
        self._refuse_clock("a NumPy file")
        self.notes.append(f"Read {source.name} as a sequence (NumPy).")
        with source.parsing("NumPy arrays"), source.open() as stream:
            for key, array in own.arrays(stream):
                yield from self._array_blocks(array, _within(name, key))

    def _refuse_clock(self, what: str) -> None:
        if self.options.clock not in (None, NO_CLOCK):
            raise InputError(f"--clock needs a table, and this is {what}")

    def _frame_blocks(self, frame: pd.DataFrame, name: Any) -> Iterator[Block]:
        header = list(map(str, frame.columns))
        named, run = self._named(header, len(header))
        time = self._time_column_of(frame, named, run)
        columns = self._chosen(header, len(header), named, [run, *(time.parts if time else ())])
        runs = _within(name, None if run is None else frame.iloc[:, run].to_numpy(object))
        if self.options.states:
            values = frame.iloc[:, columns].to_numpy(object, copy=True, na_value=np.nan)
            yield Block(real_numbers(values, _NOT_REAL), runs)
        else:
            yield Block(frame.iloc[:, columns[0]].to_numpy(), runs)
        self._time_frame(frame, time, runs, name)

    def _time_column_of(self, frame: pd.DataFrame, named: list[int], run: int | None) -> Any:
        header, columns = _with_index(frame.iloc[:SAMPLE_ROWS])
        unused = _unused(len(columns), named, run, values_from=frame.shape[1])
        sample = pd.DataFrame({k: _as_text(columns[k]) for k in unused})
        runs = None if run is None else columns[run].to_numpy(object)
        return find_time_column(header, sample, runs, self.options.clock)

    def _time_frame(
        self, frame: pd.DataFrame, time: TimeColumn | None, runs: Any, name: Any
    ) -> None:
        if not time:
            return
        title = "the table" if name is None else f"the table {name}"
        clock = Clock(time, lambda cause, row: InputError(f"{title}, position {row}: {cause}"))
        columns, rows = _with_index(frame)[1], np.arange(len(frame))
        first = columns[next(iter(time.parts))]
        if time.unit:
            clock.take(
                pd.to_numeric(first, errors="coerce").to_numpy(float, na_value=np.nan), runs, rows
            )
        elif len(time.parts) == 1 and _holds_times(first):
            clock.take(seconds(first), runs, rows)
        else:
            clock.take_text(time.text(lambda k: _as_text(columns[k])), runs, rows)
        self._keep_timing(clock, title, self._rows - len(frame))

    def _keep_timing(self, clock: Clock, title: str, first_row: int) -> None:
        if timing := clock.timing():
            self.clocks.append((title, timing.frame_time))
            self.notes.append(timing.note)
            if timing.ticks is not None:
                self.ticks[first_row] = timing.ticks

    def _array_blocks(self, array: NDArray[Any], name: Any) -> Iterator[Block]:
        if array.ndim not in (1, 2):
            raise InputError(f"a sequence has one or two dimensions, and this has {array.ndim}")
        table = array[:, None] if array.ndim == 1 else array
        wants_columns = self.options.states or self.options.column or self.options.trajectory
        if not wants_columns and table.shape[1] != 1:
            if len(table) > len(table[0]):
                has_fractions = table.dtype.kind == "f" and (table[:SAMPLE_ROWS] % 1 > 0).any()
                raise (MeasurementsError if has_fractions else InputError)(
                    f"the array has {len(table):,} rows of {table.shape[1]} values; pass "
                    "--column for a column of states, or --states for measurements"
                )
            self.notes.append("Each row of the array is a trajectory.")
            for number, row in enumerate(table):
                yield from self._array_blocks(row, _within(name, number))
            return
        named, run = self._named(None, table.shape[1])
        columns = self._chosen(None, table.shape[1], named, [run])
        for first in range(0, len(table), CHUNK):
            rows = table[first : first + CHUNK]
            values = rows[:, columns]
            values = real_numbers(values, _NOT_REAL) if self.options.states else values[:, 0]
            yield Block(values, _within(name, None if run is None else rows[:, run]))

    def _table_blocks(self, table: Table, name: Any) -> Iterator[Block]:
        found = find_header(table, self.options)
        width = max(len(found.names or ()), widest(table.body))
        header = found.names and found.names + [""] * (width - len(found.names))
        named, run = self._named(header, width)
        sample = [row for row in table.sample if row.line >= found.first_line]
        sample = [row for row in sample if row.cells not in (found.names, [END_OF_SET])]
        unused = {k: [row.cell(k) for row in sample] for k in _unused(width, named, run, width)}
        sampled_runs = None if run is None else np.array([row.cell(run) for row in sample])
        time = find_time_column(
            header, pd.DataFrame(unused, dtype=str), sampled_runs, self.options.clock
        )
        columns = self._chosen(header, width, named, [run, *(time.parts if time else ())])
        if not (self.options.states or time):
            self.options.reject(["decimal"], "does not apply to states, only to measurements")
        self.periods.append(declared_periods(table.comments))
        hint = f"; line {found.first_line} is the first frame, unless you pass --header"
        self.notes.append(
            f"Read {table.source.name} as a sequence ({table.description}), "
            f"from {listed(self.columns)}{'' if header else hint}."
        )
        clock, first_row = time and Clock(time, table.error), self._rows
        run_names, first_state, first_seen = RunNames(), table.body[0].cell(columns[0]), 0
        for part, rows in rows_by_part(table, found, width):
            if clock:  # The times tell whether an empty row stands for a frame.
                rows = rows.keep(rows.widths() > 0)
            if not len(rows):
                continue
            runs = _within(name, None if run is None else rows.column(run).to_numpy(False))
            runs = run_names.of(runs, part)
            if clock:
                _take_times(clock, table, rows, runs)
            cells = [rows.column(k) for k in columns]
            if found.in_doubt and first_seen < 2:
                first_seen += pc.sum(pc.equal(cells[0], first_state)).as_py()
            if self.options.states:
                titled = zip(cells, self.columns, strict=True)
                values = [
                    measurements(table, part, rows.lines, repr(title)) for part, title in titled
                ]
                yield Block(np.column_stack(values), runs)
            else:
                yield Block(cells[0], runs)
        if clock:
            self._keep_timing(clock, table.source.name, first_row)
        if first_seen == 1 and not looks_numeric(first_state):
            warn(
                f"{table.source.name}: line {found.first_line} was read as a frame, but its state "
                f"{first_state[:SHOWN_CHARACTERS]!r} never comes again. Say whether it is a header "
                "with --header or --no-header."
            )

    def _named(self, header: list[str] | None, width: int) -> tuple[list[int], int | None]:
        """Return the positions of the value columns that the options name, and of the runs."""
        options, run = self.options, None
        refuse_unread_periods(header, options)
        if options.trajectory:
            run = find_column(header, width, options.trajectory, "--trajectory")
        angles = [split_period(argument)[0] for argument in options.periodic]
        flags = {name: "--periodic" if name in angles else "--column" for name in options.column}
        return [find_column(header, width, name, flag) for name, flag in flags.items()], run

    def _chosen(
        self, header: list[str] | None, width: int, named: list[int], taken: list[int | None]
    ) -> list[int]:
        """Return the value columns: those named, or else the only one that is left."""
        columns = named or [k for k in range(width) if k not in taken and (not header or header[k])]
        if not (named or len(columns) == 1 or (columns and self.options.states and not header)):
            choices = listed(header) if header else f"1 to {width}"
            raise InputError(f"it has the columns {choices}; choose with --column")
        self.columns = [header[k] if header else f"column {k + 1}" for k in columns]
        return columns


def _unused(width: int, named: list[int], run: int | None, values_from: int) -> list[int]:
    """Return the columns that may tell the time. The values are among the first `values_from`."""
    free = [k for k in range(values_from) if k != run]
    values = named or (free if len(free) == 1 else [])
    return [k for k in range(width) if k != run and k not in values]


def _take_times(clock: Clock, table: Table, rows: Rows, runs: Any) -> None:
    time = clock.column
    if time.unit:
        cells = rows.column(next(iter(time.parts)))
        clock.take(
            measurements(table, cells, rows.lines, f"the time {time.title}"), runs, rows.lines
        )
    else:
        text = time.text(lambda k: _as_text(rows.column(k).to_pandas()))
        clock.take_text(text, runs, rows.lines)


def _is_whole_run(item: Any) -> bool:
    return isinstance(item, list | np.ndarray | pd.Series | pd.DataFrame | os.PathLike | Source)


def _within(outer: Any, inner: Any) -> Any:
    """Name a trajectory so that those of different files stay apart."""
    if outer is None or inner is None:
        return inner if outer is None else outer
    if isinstance(inner, np.ndarray):
        return name_array([f"{outer}/{name}" for name in inner])
    return f"{outer}/{inner}"


def _as_array(values: Any, options: SequenceOptions) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "iuf":
        return np.asarray(np.ma.filled(values.astype(float), np.nan))
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data)
    if isinstance(values, np.ndarray | pd.Series | pd.Index):
        return np.asarray(values)
    if not isinstance(values, Iterable) or isinstance(values, bytes):
        raise InputError(f"cannot read a sequence from an object of type {type(values).__name__}")
    items = name_array(list(values))
    if options.states:
        return real_numbers(items.tolist(), _NOT_REAL)
    whole = all(isinstance(x, int | np.integer) and abs(int(x)) < 2**63 for x in items)
    return items.astype(np.int64) if whole and not any(type(x) is bool for x in items) else items


def _unsplit(table: Table, options: SequenceOptions) -> Table:
    """Without --column, "light rain" is one state and not two columns."""
    wants_columns = options.column or options.trajectory or options.delimiter
    if table.delimiter == BLANKS and not (wants_columns or options.states):
        rows = [row for row in table.sample[1:] if row.cells != [END_OF_SET]]
        rows = [row for row in rows if row.cells != table.sample[0].cells] or rows
        if not all(len(row.cells) > 1 and looks_numeric(row.cells[0]) for row in rows):
            return text_table(table.source, replace(options, delimiter=WHOLE_LINE))
    return table


def _with_index(frame: pd.DataFrame) -> tuple[list[str], list[pd.Series]]:
    """Return the names and the columns. The index is one more, unless it only counts."""
    names, columns = list(map(str, frame.columns)), [column for _, column in frame.items()]
    for level, name in enumerate(frame.index.names):
        index = pd.Series(frame.index.get_level_values(level))
        if name is not None or _holds_times(index):
            names.append("time index" if name is None else str(name))
            columns.append(index)
    return names, columns


def _holds_times(column: pd.Series) -> bool:
    return column.dtype.kind in "mM" or isinstance(column.dtype, pd.PeriodDtype)


def _as_text(column: pd.Series) -> pd.Series:
    """Return the cells as text, which is empty where one is missing."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    text = column.astype(str).where(column.notna(), "").reset_index(drop=True)
    return text.mask(text.str.match(MARK), "")
