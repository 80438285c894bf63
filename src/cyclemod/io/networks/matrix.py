"""Adjacency matrices in a table, with labels or without."""

from collections import Counter

import numpy as np
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod.io.networks.declarations import declaration
from cyclemod.io.networks.edges import (
    EDGE_COLUMNS,
    Edges,
    by_label,
    check_weights,
    labels_differ,
    matrix_weights,
    plain_label,
)
from cyclemod.io.tables.columns import names_both_ends
from cyclemod.io.tables.delimited import SAMPLE_ROWS, Rows, matching
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Row, Table, widest
from cyclemod.options import NetworkOptions

_TOTALS = {"total", "totals", "sum", "grand total", "all"}
#: How far a total may be from the sum of the others, since tables round their numbers.
_TOTAL_TOLERANCE = 1e-2
#: Rows whose every cell is tested for a number. Fewer than the sample, as a matrix's are long.
_TESTED_ROWS = 50
#: The share of a labelled matrix's cells that must be numbers; a stray word is then an error.
_NUMERIC_SHARE = 0.75


def _top_and_rest(table: Table) -> tuple[Row, list[Row]]:
    """Skip title lines. A matrix's first row is its widest, but for a missing corner cell."""
    least = max(widest(table.sample) - 1, 2)
    first = next(k for k, row in enumerate(table.sample) if len(row.cells) >= least)
    return table.sample[first], table.sample[first + 1 :]


def _column_labels(top: Row, rest: list[Row]) -> list[str]:
    cornerless = widest(rest) > len(top.cells)
    return top.cells if cornerless and top.cells[0] else top.cells[1:]


def _all_numbers(rows: list[Row]) -> bool:
    return all(looks_numeric(cell) for row in rows[:_TESTED_ROWS] for cell in row.cells if cell)


def _is_labelled(top: Row, rest: list[Row]) -> bool:
    columns, rows = _column_labels(top, rest), [row.cells[0] for row in rest]
    if not rest or len(set(columns)) < 2:
        return False
    shared = len(set(map(plain_label, columns)) & set(map(plain_label, rows)))
    if top.cells[0] and looks_numeric(top.cells[0]) and columns is not top.cells:
        return len(columns) > 2 and columns == rows[: len(columns)] and len(rows) <= len(columns)
    if 2 * shared <= min(len(columns), len(rows)) or 2 * len(set(rows)) <= len(rows):
        return False
    # Two or three rows of an edge list, such as "a,b,c" above "b,c,a", hold no numbers.
    values = [cell for row in rest for cell in row.cells[1:] if cell not in ("", "-")]
    numeric = sum(map(looks_numeric, values)) >= _NUMERIC_SHARE * max(len(values), 1)
    return numeric or not (top.cells[0] or _is_saved_frame(top, rest))


def _is_saved_frame(top: Row, rest: list[Row]) -> bool:
    """Whether pandas may have saved it from edges without names, numbering rows and columns."""
    return top.cells in (["", "0", "1"], ["", "0", "1", "2"]) and rest[0].cells[0] == "0"


def _refuse_doubtful_index(table: Table, top: Row, rest: list[Row]) -> None:
    """Below an empty corner stand the labels of a matrix, or the index of a table of edges."""
    if not _all_numbers([Row(row.line, row.cells[1:]) for row in rest]):
        return
    is_square = len(rest) == min(len(top.cells) - 1, SAMPLE_ROWS - 1)
    if _is_saved_frame(top, rest) and not is_square:
        raise table.error(
            "its numbered columns could hold edges or a matrix; "
            "pass --layout edges or --layout matrix"
        )
    if is_square and not _is_labelled(top, rest):
        raise table.error(
            f"{labels_differ(rest[0].cells[0], top.cells[1])}; or pass --layout edges if each row "
            "is an edge, or --layout matrix if rows and columns are different nodes"
        )


def is_matrix(table: Table, options: NetworkOptions) -> bool:
    if options.layout or options.source or options.target:
        return options.layout == "matrix"
    if widest(table.sample) < 2:
        return False
    top, rest = _top_and_rest(table)
    if not top.cells[0] and rest and not names_both_ends(top.cells, options):
        _refuse_doubtful_index(table, top, rest)
    if _is_labelled(top, rest):
        return True
    if (declared := declaration(table)) and declared.header:
        return False
    rows, width = table.body, len(table.body[0].cells)
    square = len(rows) == width or (len(table.sample) == SAMPLE_ROWS and width > len(rows))
    if names_both_ends(top.cells, options) or not (square and _all_numbers(rows)):
        return False
    if len(rows) > EDGE_COLUMNS or (options.kind == "rates" and rows[0].cells[0].startswith("-")):
        return True
    ends = [cell for row in rows for cell in row.cells[:2]]
    diagonal = {row.cell(k) for k, row in enumerate(rows)}
    if not all(map(str.isdecimal, ends)) or (diagonal == {"0"} and len(rows) == EDGE_COLUMNS):
        raise table.error(
            f"{len(rows)} rows of {len(rows)} numbers could be edges or a matrix; "
            "pass --layout edges or --layout matrix"
        )
    return False


def _entries(table: Table, rows: Rows, skip: int) -> tuple[Ints, Ints, Floats]:
    """Return the row, column and value of each cell that is neither empty nor zero."""
    starts = rows.cells.offsets.to_numpy()
    cells = pc.utf8_trim_whitespace(rows.cells.flatten())
    row = np.repeat(np.arange(len(rows), dtype=np.int32), np.diff(starts))
    column = np.arange(len(row), dtype=np.int32) - (starts - starts[0])[row] - skip
    wanted = (column >= 0) & ~matching(cells, "^[0-]?$")
    row, column = row[wanted], column[wanted]
    return row, column, table.numbers(cells.filter(wanted), rows.lines[row], "a weight")


def read_matrix(table: Table, options: NetworkOptions) -> Edges:
    options.refuse(["source", "target"], "does not apply to a matrix")
    if widest(table.sample) < 2:
        raise table.error("a matrix needs at least two columns")
    top, rest = _top_and_rest(table)
    labelled = options.header
    if labelled is None:
        labelled = _is_labelled(top, rest) or not _all_numbers([top]) or not top.cells[0]
    # A header without row labels: the rows follow the columns' order.
    only_header = labelled and _all_numbers(rest) and not _is_labelled(top, rest)
    only_header = only_header and bool(top.cells[0]) and len(rest) <= len(top.cells)
    skip = int(labelled and not only_header)
    if labelled:
        columns = top.cells if only_header else _column_labels(top, rest)
    else:
        columns = [str(number) for number in range(len(top.cells))]

    labels: list[str] = []
    short: list[int] = []
    parts = []
    for rows in table.blocks(top.line + labelled):
        row, column, values = _entries(table, rows, skip)
        lines = rows.lines[row]
        table.refuse(column >= len(columns), lines, f"this row has more than {len(columns)} values")
        counts = np.diff(rows.cells.offsets.to_numpy())
        short += rows.lines[counts < len(columns) + skip][:1].tolist()
        checked = abs(values) if options.kind == "rates" else values
        check_weights(checked, lines, table.error, "; for a rate matrix pass --rates")
        parts.append((row + len(labels), column, values))
        labels += rows.column(0).to_pylist()
    if not parts or (not skip and len(labels) != len(columns)):
        raise table.error(f"the matrix is not square: {len(labels)} rows, {len(columns)} columns")
    row, column, values = map(np.concatenate, zip(*parts, strict=True))
    labels = labels if skip else columns
    _check_labels(table, labels, "row")
    _check_labels(table, columns, "column")
    sides = (labels, row, column), (columns, column, row)
    totals = dict.fromkeys(side[0][-1] for side in sides if _ends_in_total(*side, values))
    how = "matched by label" if skip else "in the same order"
    notes = [
        f"Read {table.source.name} as a matrix ({table.description}).",
        f"Weights are its entries, from row to column; rows and columns are {how}.",
        *(f"Left out {label!r}, which holds the sums of the others." for label in totals),
    ]
    notes += table.titles(top.line, set(labels) if labelled else ())
    if short and table.delimiter:
        warn(
            f"{table.source.name}: line {short[0]} has fewer than {len(columns)} values. "
            "Those missing at the end of a row were taken as 0."
        )
    names, sources, targets = by_label(labels, columns, without=totals)
    if lonely := [names[k] for k in set(sources) ^ set(targets) if k >= 0]:
        warn(
            f"{len(lonely):,} labels of the matrix, such as {min(lonely)!r}, are on one side only. "
            "Check that rows and columns spell them alike."
        )
    sources, targets = sources[row], targets[column]
    kept = (sources >= 0) & (targets >= 0)
    return Edges(names, sources[kept], targets[kept], matrix_weights(values[kept], options), notes)


def _check_labels(table: Table, labels: list[str], side: str) -> None:
    label, count = Counter(labels).most_common(1)[0]
    if count > 1 or "" in labels:
        fault = "has no label" if "" in labels else f"label {label!r} occurs {count} times"
        raise table.error(f"a {side} {fault}")


def _ends_in_total(labels: list[str], at: Ints, across: Ints, values: Floats) -> bool:
    """Whether the last row, or column, is called a total and holds the sums of the others."""
    last = at == len(labels) - 1
    return labels[-1].lower() in _TOTALS and np.allclose(
        np.bincount(across, values * last), np.bincount(across, values * ~last), _TOTAL_TOLERANCE
    )
