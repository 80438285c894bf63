"""Excel sheets and Parquet files, as tables of text like any other."""

import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.messages import listed, warn
from cyclemod.data.series.pairs import CHUNK
from cyclemod.io.source import Source
from cyclemod.io.tables.columns import SOURCE, TARGET, matches
from cyclemod.io.tables.delimited import Rows
from cyclemod.io.tables.numbers import RECALCULATE
from cyclemod.io.tables.table import Table
from cyclemod.options import TableOptions

#: A sheet's cells are all held in Python lists, at 8 bytes each even if they are empty.
_MOST_CELLS = limits.DOCUMENT_BYTES // 8
_UNNAMED_INDEX = "__index_level_0__"


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)


def excel_table(source: Source, options: TableOptions) -> Table:
    """Read the stored values of one sheet. Formulas are not run."""
    content = source.read(limits.DOCUMENT_BYTES)
    with source.parsing("a workbook"):
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which we do not read.
        sheet = _choose_sheet(source, _open_workbook(content, stored_values=False), options.sheet)
        cells: list[list[str]] = []
        count, formulas = 0, set()
        for row in sheet.rows:
            count += len(row) + 1
            limits.check("cells", count, _MOST_CELLS)
            formulas |= {(len(cells), k) for k, cell in enumerate(row) if cell.data_type == "f"}
            cells.append([_cell_text(getattr(cell.value, "text", cell.value)) for cell in row])
        if formulas:
            stored = _open_workbook(content, stored_values=True)[sheet.title]
            _fill_in_results(source, cells, formulas, stored)
    filled = (next((k for k, cell in enumerate(row) if cell), None) for row in cells)
    margin = min((first for first in filled if first is not None), default=0)
    rows = Rows.of(list(range(1, len(cells) + 1)), [row[margin:] for row in cells])
    return Table(source, lambda: iter([rows]), f"sheet {sheet.title!r}", decimal=options.decimal)


def _open_workbook(content: bytes, *, stored_values: bool) -> Any:
    import openpyxl  # Slow to import, and seldom needed.

    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=stored_values, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers state them wrongly.
    return book


def _fill_in_results(
    source: Source, cells: list[list[str]], formulas: set[tuple[int, int]], stored: Any
) -> None:
    """Replace each formula by its stored value. One that has none stays, as text."""
    uncalculated = []
    for line, row in enumerate(stored.rows):
        for column, cell in enumerate(row):
            if (line, column) not in formulas:
                continue
            if cell.value is None and cell.data_type == "n":  # Empty text has another type.
                uncalculated.append(cell.coordinate)
            else:
                cells[line][column] = _cell_text(cell.value)
    if uncalculated:
        warn(
            f"{source.name}: {len(uncalculated):,} formulas, first in {uncalculated[0]}, have no "
            f"stored value and were read as text; {RECALCULATE}."
        )
    elif all(cells[line][column] == "0" for line, column in formulas):
        warn(f"{source.name}: every formula has the value 0, as if never run; {RECALCULATE}.")


def _choose_sheet(source: Source, book: Any, wanted: str | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None:
        if wanted not in sheets:
            raise source.error(f"there is no sheet {wanted!r}; it has {listed(list(sheets))}")
        return sheets[wanted]
    used = [
        title
        for title, sheet in sheets.items()
        if sheet.sheet_state == "visible"
        and any(value is not None for row in sheet.values for value in row)
    ]
    if len(used) > 1:
        raise source.error(f"it has the sheets {listed(used)}; choose one with --sheet")
    return sheets[used[0]] if used else book.worksheets[0]


def _floats_as_text(column: Any) -> Any:
    """Write whole numbers in full, as they may be ids, and NaN as a missing value."""
    values = column.to_numpy(zero_copy_only=False)
    with np.errstate(invalid="ignore"):
        whole = (abs(values) < 2**53) & (values == np.trunc(values))
    integers = pc.cast(pa.array(np.where(whole, values, 0).astype(np.int64)), pa.string())
    return pc.if_else(whole, integers, pc.cast(pa.array(values, from_pandas=True), pa.string()))


def _doubt_short_floats(source: Source, batch: Any) -> None:
    names = batch.schema.names
    for index in matches(names, SOURCE) + matches(names, TARGET):
        if batch[index].type == pa.float32() and (pc.max(batch[index]).as_py() or 0) >= 2**24:
            warn(
                f"{source.name}: {names[index]!r} holds ids too long for its 32-bit floats, "
                "which can merge nodes; save ids as integers or text."
            )


def _label_column(file: Any) -> str | None:
    """Return the column of a matrix's row labels. pandas stores its index last."""
    names = file.schema_arrow.names
    if _UNNAMED_INDEX in names:
        return _UNNAMED_INDEX
    if (file.schema_arrow.pandas_metadata or {}).get("index_columns") == names[-1:]:
        for batch in file.iter_batches(len(names), columns=names[-1:]):
            return str(names[-1]) if set(_as_text(batch[0]).to_pylist()) & set(names) else None
    return None


def _as_text(column: Any) -> Any:
    if column.type in (pa.float32(), pa.float64()):
        return _floats_as_text(column)
    try:
        return pc.cast(column, pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # Lists, records and raw bytes.
        return pa.array([_cell_text(value) for value in column.to_pylist()], pa.string())


def parquet_table(source: Source, options: TableOptions) -> Table:
    import pyarrow.parquet as pq  # Slow to import.

    def rows() -> Iterator[Rows]:
        with source.parsing("Parquet"), source.open() as stream:
            file = pq.ParquetFile(stream)
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            source.check_unpacked(sum(g.total_byte_size for g in groups), limits.FILE_BYTES)
            limits.check("rows", file.metadata.num_rows, limits.FRAMES)
            names = file.schema_arrow.names
            labels = _label_column(file)
            order = sorted(range(len(names)), key=lambda k: names[k] != labels)
            header = ["" if names[k] == labels else names[k] for k in order]
            yield Rows.of([0], [header])
            first, width = 1, len(names)
            for batch in file.iter_batches(max(CHUNK // width, 1)):
                _doubt_short_floats(source, batch)
                count = batch.num_rows
                cells = pa.concat_arrays([_as_text(batch[k]).fill_null("") for k in order])
                by_row = cells.take(np.arange(count * width).reshape(width, count).T.ravel())
                starts = np.arange(count + 1, dtype=np.int32) * width
                yield Rows(first + np.arange(count), pa.ListArray.from_arrays(starts, by_row))
                first += count

    return Table(source, rows, "Parquet", has_header=True, decimal=options.decimal)
