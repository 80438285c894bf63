"""Excel sheets and Parquet files, as tables of text like any other."""

import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from cyclemod._utils import limits
from cyclemod.options import TableOptions
from cyclemod.readers.source import Source
from cyclemod.readers.tables.delimited import Rows
from cyclemod.readers.tables.table import Table, listed
from cyclemod.series.trajectories import CHUNK

#: A sheet's cells are all held in Python lists, at 8 bytes each even if they are empty.
_MOST_CELLS = limits.DOCUMENT_BYTES // 8


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)


def excel_table(source: Source, options: TableOptions) -> Table:
    """Read the stored values of one sheet. Formulas are not run."""
    import openpyxl  # Slow to import, and seldom needed.

    content = io.BytesIO(source.read(limits.DOCUMENT_BYTES))
    with source.parsing("a workbook"):
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which we do not read.
        book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some writers state them wrongly.
        sheet = _choose_sheet(source, book, options.sheet)
        cells, count = [], 0
        for row in sheet.values:
            count += len(row) + 1
            limits.check("cells", count, _MOST_CELLS)
            cells.append([_cell_text(value) for value in row])
    filled = (next((k for k, cell in enumerate(row) if cell), None) for row in cells)
    margin = min((first for first in filled if first is not None), default=0)
    rows = Rows.of(list(range(1, len(cells) + 1)), [row[margin:] for row in cells])
    return Table(source, lambda: iter([rows]), f"sheet {sheet.title!r}", decimal=options.decimal)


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


def _as_text(column: Any) -> Any:
    try:
        return pc.cast(column, pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # Lists, records and raw bytes.
        return pa.array([_cell_text(value) for value in column.to_pylist()], pa.string())


def parquet_table(source: Source, options: TableOptions) -> Table:
    def rows() -> Iterator[Rows]:
        with source.parsing("Parquet"), source.open() as stream:
            file = pq.ParquetFile(stream)
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            source.check_unpacked(sum(g.total_byte_size for g in groups), limits.FILE_BYTES)
            limits.check("rows", file.metadata.num_rows, limits.FRAMES)
            names = file.schema_arrow.names
            # pandas stores an unnamed index last; in a matrix it holds the rows' labels.
            order = sorted(range(len(names)), key=lambda k: names[k] != "__index_level_0__")
            header = ["" if names[k] == "__index_level_0__" else names[k] for k in order]
            yield Rows.of([0], [header])
            first, width = 1, len(names)
            for batch in file.iter_batches(max(CHUNK // width, 1)):
                count = batch.num_rows
                cells = pa.concat_arrays([_as_text(batch[k]).fill_null("") for k in order])
                by_row = cells.take(np.arange(count * width).reshape(width, count).T.ravel())
                starts = np.arange(count + 1, dtype=np.int32) * width
                yield Rows(first + np.arange(count), pa.ListArray.from_arrays(starts, by_row))
                first += count

    return Table(source, rows, "Parquet", has_header=True, decimal=options.decimal)
