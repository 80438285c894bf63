"""The raw material of a sequence: blocks of frames from tables, arrays and Python objects."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from cyclemod._utils import limits
from cyclemod.errors import InputError
from cyclemod.network import name_array
from cyclemod.options import SequenceOptions
from cyclemod.readers.array_files import load_npy, npy_header
from cyclemod.readers.formats import detect, open_table
from cyclemod.readers.source import Source
from cyclemod.readers.tables.delimited import BLANKS, WHOLE_LINE, Rows, as_mask
from cyclemod.readers.tables.numbers import looks_numeric
from cyclemod.readers.tables.table import Table, find_column, listed, text_table

_FRAMES_AT_ONCE = 2**20
_USUAL_HEADERS = ("state", "states", "label", "node", "cluster", "sequence")
_NO_NUMBER = r"(?i)^(|na|n/a|#n/a|nan|null|none|-)$"


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive frames: frame-by-column measurements, or one state each (NumPy or Arrow)."""

    values: Any
    #: The name of the trajectory, or an array with one for each frame.
    run: Any


@dataclass
class Provenance:
    """What the readers found out along the way."""

    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[tuple[str, str]] = field(default_factory=list)


def blocks_of(data: Any, options: SequenceOptions, found: Provenance) -> Iterator[Block]:
    """Yield the frames of one trajectory, one table, or a list of either."""
    if isinstance(data, Mapping):
        parts = list(data.items())
    elif isinstance(data, list | tuple) and data and all(map(_is_whole_run, data)):
        parts = list(enumerate(data))
    else:
        parts = [(None, data)]
    for name, part in parts:
        if isinstance(part, str | os.PathLike | Source):
            source = part if isinstance(part, Source) else Source(part)
            with source.blamed():
                yield from _file_blocks(source, name, options, found)
            found.files.append((source.name, source.sha256))
        elif isinstance(part, pd.DataFrame):
            yield _frame_block(part, name, options, found)
        else:
            yield from _array_blocks(_as_array(part, options), name, options, found)


def _is_whole_run(item: Any) -> bool:
    return isinstance(item, list | np.ndarray | pd.Series | pd.DataFrame | os.PathLike | Source)


def _within(outer: Any, inner: Any) -> Any:
    """Name a trajectory so that those of different files stay apart."""
    if outer is None or inner is None:
        return next((name for name in (outer, inner) if name is not None), 0)
    if isinstance(inner, np.ndarray):
        return name_array([f"{outer}/{name}" for name in inner])
    return f"{outer}/{inner}"


def _chosen(
    header: list[str] | None, width: int, options: SequenceOptions
) -> tuple[list[int], int | None]:
    """Return the positions of the value columns, and of the trajectory column."""
    run = None
    if options.trajectory:
        run = find_column(header, width, options.trajectory, "--trajectory")
    if options.column:
        return [find_column(header, width, name, "--column") for name in options.column], run
    free = [k for k in range(width) if k != run and (not header or header[k])]
    if len(free) != 1 and (header or not options.states):
        choices = listed(header) if header else f"1 to {width}"
        raise InputError(f"it has the columns {choices}; choose with --column")
    return free, run


def _as_array(values: Any, options: SequenceOptions) -> NDArray[Any]:
    if isinstance(values, np.ndarray | pd.Series | pd.Index):
        return np.asarray(values)
    if not isinstance(values, Iterable) or isinstance(values, bytes):
        raise InputError(f"cannot read a sequence from an object of type {type(values).__name__}")
    items = name_array(list(values))
    if options.states:
        return _measurements(items.tolist())
    whole = all(isinstance(x, int | np.integer) and abs(int(x)) < 2**63 for x in items)
    return items.astype(np.int64) if whole and not any(type(x) is bool for x in items) else items


def _measurements(values: Any) -> NDArray[Any]:
    try:
        if not np.iscomplexobj(values):
            return np.array(values, np.float64)
    except (TypeError, ValueError):
        pass
    raise InputError("--states needs columns of real numbers")


def _frame_block(
    frame: pd.DataFrame, name: Any, options: SequenceOptions, found: Provenance
) -> Block:
    header = list(map(str, frame.columns))
    columns, run = _chosen(header, len(header), options)
    found.columns = [header[k] for k in columns]
    runs = _within(name, None if run is None else frame.iloc[:, run].to_numpy(object))
    if options.states:
        return Block(_measurements(frame.iloc[:, columns].to_numpy(object, na_value=np.nan)), runs)
    return Block(frame.iloc[:, columns[0]].to_numpy(), runs)


def _array_blocks(
    array: NDArray[Any], name: Any, options: SequenceOptions, found: Provenance
) -> Iterator[Block]:
    if array.ndim not in (1, 2):
        raise InputError(f"a sequence has one or two dimensions, and this has {array.ndim}")
    table = array[:, None] if array.ndim == 1 else array
    is_table = options.states or options.column or options.trajectory or table.shape[1] == 1
    if not is_table:
        if len(table) > len(table[0]):
            raise InputError(
                f"the array has {len(table):,} rows of {table.shape[1]} values; pass --column for "
                "a column of states, or --states for measurements"
            )
        found.notes.append("Each row of the array is a trajectory.")
        for number, row in enumerate(table):
            yield from _array_blocks(row, _within(name, number), options, found)
        return
    columns, run = _chosen(None, table.shape[1], options)
    found.columns = [f"column {k + 1}" for k in columns]
    for first in range(0, len(table), _FRAMES_AT_ONCE):
        rows = table[first : first + _FRAMES_AT_ONCE]
        values = _measurements(rows[:, columns]) if options.states else rows[:, columns[0]]
        yield Block(values, _within(name, None if run is None else rows[:, run]))


def _npy_parts(stream: IO[bytes]) -> Iterator[NDArray[Any]]:
    """Yield an array of one dimension in parts, and any other whole."""
    shape, kind = npy_header(stream)
    limits.check("frames", max(shape, default=0), limits.FRAMES)
    if kind.hasobject or kind.names:
        raise InputError("it holds Python objects or records, and only plain arrays are read")
    if len(shape) != 1:
        yield load_npy(stream)
        return
    for done in range(0, shape[0], _FRAMES_AT_ONCE):
        count = min(_FRAMES_AT_ONCE, shape[0] - done)
        yield np.frombuffer(stream.read(count * kind.itemsize), kind, count)


def _file_blocks(
    source: Source, name: Any, options: SequenceOptions, found: Provenance
) -> Iterator[Block]:
    kind = detect(source)
    if kind not in ("npy", "npz"):
        yield from _table_blocks(source, name, options, found)
        return
    found.notes.append(f"Read {source.name} as a sequence (NumPy).")
    with source.parsing("NumPy arrays"), source.open() as stream:
        if kind == "npy":
            for part in _npy_parts(stream):
                yield from _array_blocks(part, name, options, found)
            return
        archive = np.load(io.BytesIO(stream.read()), allow_pickle=False)
        for key in archive.files:
            yield from _array_blocks(archive[key], _within(name, key), options, found)


def _open(source: Source, options: SequenceOptions) -> Table:
    """Without --column, "light rain" is one state and not two columns."""
    table = open_table(source, options)
    wants_columns = options.column or options.trajectory or options.delimiter
    if table.delimiter == BLANKS and not (wants_columns or options.states):
        rows = table.sample[1:]
        if not all(len(row.cells) > 1 and looks_numeric(row.cells[0]) for row in rows):
            return text_table(source, WHOLE_LINE)
    return table


def _header(table: Table, options: SequenceOptions) -> tuple[list[str] | None, int]:
    """Return the column names, if there are any, and the line on which the frames start."""
    named = [name for name in (*options.column, options.trajectory) if name]
    named = [name.strip().lower() for name in named if not name.isdecimal()]
    stated = table.has_header if options.header is None else options.header
    first, *rest = table.body
    if stated is not False and named:
        above = (row for row in table.sample[:20] if set(named) <= set(map(str.lower, row.cells)))
        if row := next(above, None):
            return row.cells, row.line + 1
        if set(named) <= set(map(str.lower, table.last_comment)):
            return table.last_comment, first.line
    if stated is None:
        recurs = any(row.cells == first.cells for row in rest)
        above_numbers = any(
            not looks_numeric(cell) and _mostly_numbers([row.cell(k) for row in rest])
            for k, cell in enumerate(first.cells)
        )
        usual = any(cell.lower() in _USUAL_HEADERS for cell in first.cells)
        stated = bool(named) or (not recurs and (above_numbers or usual))
    return (first.cells, first.line + 1) if stated else (None, first.line)


def _mostly_numbers(cells: Sequence[str]) -> bool:
    return sum(map(looks_numeric, cells)) > 0.8 * sum(map(bool, cells))


def _frames(table: Table, first_line: int, width: int) -> Iterator[Rows]:
    """Yield the rows. Empty ones are gaps, but for those at the end and a table's bare lines."""
    waiting: list[Rows] = []
    for rows in table.blocks(first_line, keep_empty=True):
        widths = rows.widths()
        if (widths > width).any():
            cause = f"this row has more than {width} cells; check --delimiter and the quoting"
            raise table.error(cause, int(rows.lines[np.argmax(widths > width)]))
        wanted = (widths > 0) | (width == 1) | (np.diff(rows.cells.offsets.to_numpy()) > 1)
        at_end = np.arange(len(rows)) > np.flatnonzero(widths).max(initial=-1)
        if widths.any():
            yield from filter(len, [*waiting, rows.keep(wanted & ~at_end)])
            waiting = []
        waiting.append(rows.keep(wanted & at_end))


def _table_blocks(
    source: Source, name: Any, options: SequenceOptions, found: Provenance
) -> Iterator[Block]:
    table = _open(source, options)
    header, first_line = _header(table, options)
    width = max(len(header or ()), *(len(row.cells) for row in table.body))
    if header:
        header = header + [""] * (width - len(header))
    columns, run = _chosen(header, width, options)
    found.columns = [header[k] if header else f"column {k + 1}" for k in columns]
    start = "" if header else f"; line {first_line} is the first frame, unless you pass --header"
    found.notes.append(
        f"Read {source.name} as a sequence ({table.description}), "
        f"from {listed(found.columns)}{start}."
    )
    for rows in _frames(table, first_line, width):
        runs = _within(name, None if run is None else rows.column(run).to_numpy(False))
        cells = [rows.column(k) for k in columns]
        if not options.states:
            yield Block(cells[0], runs)
            continue
        values = np.full((len(rows), len(cells)), np.nan)
        for k, column in enumerate(cells):
            given = ~as_mask(pc.match_substring_regex(column, _NO_NUMBER))
            values[given, k] = table.numbers(
                column.filter(given), rows.lines[given], repr(found.columns[k])
            )
        yield Block(values, runs)
