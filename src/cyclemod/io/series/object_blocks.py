"""The frames of data frames, arrays and lists."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cyclemod.cycles.network import name_array
from cyclemod.data.series.pairs import CHUNK
from cyclemod.errors import InputError
from cyclemod.io.networks.values import real_numbers
from cyclemod.io.series.blocks import Block, Findings, MeasurementsError, unused_columns, within
from cyclemod.io.series.clock import Clock
from cyclemod.io.series.time_column import TimeColumn, find_time_column
from cyclemod.io.tables.dates import as_text, seconds
from cyclemod.io.tables.delimited import SAMPLE_ROWS
from cyclemod.options import SequenceOptions

_NOT_REAL = "--states needs columns of real numbers"


def frame_blocks(found: Findings, frame: pd.DataFrame, name: Any) -> Iterator[Block]:
    header = list(map(str, frame.columns))
    named, run = found.named(header, len(header))
    time = _time_column_of(found, frame, named, run)
    columns = found.chosen(header, len(header), named, [run, *(time.parts if time else ())])
    runs = within(name, None if run is None else frame.iloc[:, run].to_numpy(object))
    if found.options.states:
        values = frame.iloc[:, columns].to_numpy(object, copy=True, na_value=np.nan)
        yield Block(real_numbers(values, _NOT_REAL), runs)
    else:
        yield Block(frame.iloc[:, columns[0]].to_numpy(), runs)
    _time_frame(found, frame, time, runs, name)


def column_blocks(found: Findings, column: pd.Series, name: Any) -> Iterator[Block]:
    """Yield the frames of a pandas Series, whose index may tell the time."""
    yield from array_blocks(found, as_array(column, found.options), name)
    frame = column.to_frame()
    _time_frame(found, frame, _time_column_of(found, frame, [0], None), name, name)


def _time_column_of(
    found: Findings, frame: pd.DataFrame, named: list[int], run: int | None
) -> TimeColumn | None:
    header, columns = _with_index(frame.iloc[:SAMPLE_ROWS])
    unused = unused_columns(len(columns), named, run, values_from=frame.shape[1])
    sample = pd.DataFrame({k: as_text(columns[k]) for k in unused})
    runs = None if run is None else columns[run].to_numpy(object)
    return find_time_column(header, sample, runs, found.options.clock)


def _time_frame(
    found: Findings, frame: pd.DataFrame, time: TimeColumn | None, runs: Any, name: Any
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
        clock.take_text(time.text(lambda k: as_text(columns[k])), runs, rows)
    found.keep_timing(clock, title, found.rows - len(frame))


def array_blocks(found: Findings, array: NDArray[Any], name: Any) -> Iterator[Block]:
    if array.ndim not in (1, 2):
        raise InputError(f"a sequence has one or two dimensions, and this has {array.ndim}")
    table = array[:, None] if array.ndim == 1 else array
    wants_columns = found.options.states or found.options.column or found.options.trajectory
    if not wants_columns and table.shape[1] != 1:
        if len(table) > len(table[0]):
            has_fractions = table.dtype.kind == "f" and (table[:SAMPLE_ROWS] % 1 > 0).any()
            raise (MeasurementsError if has_fractions else InputError)(
                f"the array has {len(table):,} rows of {table.shape[1]} values; pass "
                "--column for a column of states, or --states for measurements"
            )
        found.notes.append("Each row of the array is a trajectory.")
        for number, row in enumerate(table):
            yield from array_blocks(found, row, within(name, number))
        return
    named, run = found.named(None, table.shape[1])
    columns = found.chosen(None, table.shape[1], named, [run])
    for first in range(0, len(table), CHUNK):
        rows = table[first : first + CHUNK]
        values = rows[:, columns]
        values = real_numbers(values, _NOT_REAL) if found.options.states else values[:, 0]
        yield Block(values, within(name, None if run is None else rows[:, run]))


def as_array(values: Any, options: SequenceOptions) -> NDArray[Any]:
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
