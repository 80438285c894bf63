"""Files with one path a line, which may end in its count, as pathpy's .ngram does."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import check_weights
from cyclemod.io.recorded.visits import Visits
from cyclemod.io.series.gaps import gap_names
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Row, Table
from cyclemod.options import LAST, UNWEIGHTED, PathOptions

_ARROWS = {">", "->", "-->", "=>", "→"}
#: Among so many rows of one width, a first row whose cells never come again is a header.
_MANY_ROWS = 20
_AS_TABLE = "for a table with a row for each visit, pass --column and --trajectory"


def read_lines(table: Table, options: PathOptions) -> Visits:
    options.refuse(["time"], f"does not apply to one path a line; {_AS_TABLE}")
    has_header = options.header or table.has_header
    sample = table.sample[bool(has_header) :]
    if not sample:
        raise table.error("the file is empty, apart from its header")
    if options.header is None and not has_header and _starts_with_header(sample):
        raise table.error(
            f"this looks like a header; {_AS_TABLE}, and else --header to skip it or --no-header",
            sample[0].line,
        )
    if arrows := _ARROWS.intersection(cell for row in sample for cell in row.cells):
        raise table.error(f"{min(arrows)!r} would be a node; part the nodes by commas or blanks")
    lines, widths, cells = _cells(table, sample[0].line)
    paths, counts = np.repeat(np.arange(len(lines)), widths), np.ones(len(lines))
    note = f"Read {table.source.name} as one path a line ({table.description})"
    if _has_counts(table, sample, options):
        is_last = np.diff(paths, append=-1) != 0
        counts = table.numbers(cells.filter(is_last), lines, "the count at the end of the path")
        check_weights(counts, lines, table.error)
        cells, paths, note = cells.filter(~is_last), paths[~is_last], f"{note}, with its count last"
    return Visits(*numbered(cells), paths, counts[paths], f"{note}.")


def _cells(table: Table, first_line: int) -> tuple[Ints, Ints, Any]:
    """Return each row's line and width, and all cells end to end."""
    lines, widths, parts = [], [], []
    for rows in table.blocks(first_line):
        starts, filled = rows.cells.offsets.to_numpy(), rows.widths()
        places = np.repeat(starts[:-1] - np.cumsum(filled) + filled, filled)
        parts.append(rows.cells.values.take(places + np.arange(len(places))))
        lines.append(rows.lines)
        widths.append(filled)
        limits.check("visits", sum(map(len, parts)), 2 * limits.RECORDED_STEPS)
    cells = pc.utf8_trim_whitespace(pa.chunked_array(parts, pa.string()))
    return np.concatenate(lines), np.concatenate(widths), cells


def numbered(cells: Any) -> tuple[list[str], Ints]:
    """Return the names, and each cell's position among them, or -1 for a gap."""
    coded = pc.dictionary_encode(cells.combine_chunks())
    names = coded.dictionary.to_pylist()
    gaps = {"", *gap_names(dict.fromkeys(filter(None, names), "cells"))}
    is_kept = np.array([name not in gaps for name in names], bool)
    places = np.where(is_kept, np.cumsum(is_kept) - 1, -1).astype(np.int32)
    return [name for name in names if name not in gaps], places[coded.indices.to_numpy()]


def _starts_with_header(sample: list[Row]) -> bool:
    first, *rest = sample
    later = {cell for row in rest for cell in row.cells}
    if not rest or later.intersection(first.cells) or any(map(looks_numeric, first.cells)):
        return False
    if any(len(row.cells) > len(first.cells) for row in rest):
        return False
    columns = ([row.cell(index) for row in rest] for index in range(len(first.cells)))
    return len(rest) >= _MANY_ROWS or any(all(map(looks_numeric, cells)) for cells in columns)


def _has_counts(table: Table, sample: list[Row], options: PathOptions) -> bool:
    """A last cell is a count if the file is a .ngram, or if it is the only number in each row."""
    if options.weight is not None:
        if options.weight not in (LAST, UNWEIGHTED):
            raise InputError(
                f"with one path a line, --weight can only be {LAST} or {UNWEIGHTED}; {_AS_TABLE}"
            )
        return options.weight == LAST
    numbers = sum(looks_numeric(row.cells[-1]) for row in sample)
    if ".ngram" in table.source.path.name.lower():
        return 2 * numbers > len(sample)
    others = (cell for row in sample for cell in row.cells[:-1])
    return numbers == len(sample) and not any(map(looks_numeric, others))
