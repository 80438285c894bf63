"""Adjacency matrices in a table, with labels or without."""

from collections import Counter

import numpy as np
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats, Ints
from cyclemod.network import weight_fault
from cyclemod.options import NetworkOptions
from cyclemod.readers.edges import Edges, matrix_weights
from cyclemod.readers.tables.columns import names_both_ends
from cyclemod.readers.tables.delimited import Rows, as_mask
from cyclemod.readers.tables.numbers import looks_numeric
from cyclemod.readers.tables.table import Row, Table

_TOTALS = {"total", "totals", "sum", "grand total", "all"}


def _top_and_rest(table: Table) -> tuple[Row, list[Row]]:
    """Skip title lines. A matrix's first row is its widest, but for a missing corner cell."""
    widest = max(len(row.cells) for row in table.sample)
    first = next(k for k, row in enumerate(table.sample) if len(row.cells) >= max(widest - 1, 2))
    return table.sample[first], table.sample[first + 1 :]


def _column_labels(top: Row, rest: list[Row]) -> list[str]:
    cornerless = max((len(row.cells) for row in rest), default=0) > len(top.cells)
    return top.cells if cornerless and top.cells[0] else top.cells[1:]


def _all_numbers(rows: list[Row], first: int) -> bool:
    return all(looks_numeric(cell) for row in rows[:50] for cell in row.cells[first:] if cell)


def _is_labelled(top: Row, rest: list[Row]) -> bool:
    columns, rows = _column_labels(top, rest), [row.cells[0] for row in rest]
    if not rest or len(set(columns)) < 2:
        return False
    shared = len(set(columns) & set(rows))
    if top.cells[0] and looks_numeric(top.cells[0]) and columns is not top.cells:
        return len(columns) > 2 and columns == rows[: len(columns)] and len(rows) <= len(columns)
    if 2 * shared <= min(len(columns), len(rows)) or 2 * len(set(rows)) <= len(rows):
        return False
    # Two or three rows of an edge list, such as "a,b,c" above "b,c,a", hold no numbers.
    values = [cell for row in rest for cell in row.cells[1:] if cell not in ("", "-")]
    return not top.cells[0] or 4 * sum(map(looks_numeric, values)) >= 3 * max(len(values), 1)


def _is_square_of_numbers(table: Table) -> bool:
    rows = table.body
    width = len(rows[0].cells)
    same_size = len(rows) == width or (table.is_sample_full and width > len(rows))
    return same_size and _all_numbers(rows, 0)


def is_matrix(table: Table, options: NetworkOptions) -> bool:
    if options.layout or options.source or options.target:
        return options.layout == "matrix"
    if max(len(row.cells) for row in table.sample) < 2:
        return False
    top, rest = _top_and_rest(table)
    if _is_labelled(top, rest):
        return True
    if names_both_ends(top.cells, options) or not _is_square_of_numbers(table):
        return False
    rows = table.body
    if len(rows) > 3 or (options.kind == "rates" and rows[0].cells[0].startswith("-")):
        return True
    ends = [cell for row in rows for cell in row.cells[:2]]
    diagonal = {row.cell(k) for k, row in enumerate(rows)}
    if not all(map(str.isdecimal, ends)) or (diagonal == {"0"} and len(rows) == 3):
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
    wanted = (column >= 0) & ~as_mask(pc.match_substring_regex(cells, "^[0-]?$"))
    row, column = row[wanted], column[wanted]
    return row, column, table.numbers(cells.filter(wanted), rows.lines[row], "a weight")


def read_matrix(table: Table, options: NetworkOptions) -> Edges:
    if max(len(row.cells) for row in table.sample) < 2:
        raise table.error("a matrix needs at least two columns")
    top, rest = _top_and_rest(table)
    labelled = options.header
    if labelled is None:
        labelled = _is_labelled(top, rest) or not _all_numbers([top], 0) or not top.cells[0]
    # A header without row labels: the rows follow the columns' order.
    only_header = labelled and _all_numbers(rest, 0) and not _is_labelled(top, rest)
    only_header = only_header and bool(top.cells[0]) and len(rest) <= len(top.cells)
    skip = int(labelled and not only_header)
    if labelled:
        columns = top.cells if only_header else _column_labels(top, rest)
    else:
        columns = [str(number) for number in range(len(top.cells))]

    labels: list[str] = []
    parts = []
    for rows in table.blocks(top.line + labelled):
        row, column, values = _entries(table, rows, skip)
        if (beyond := column >= len(columns)).any():
            line = int(rows.lines[row[beyond.argmax()]])
            raise table.error(f"this row has more than {len(columns)} values", line)
        on_diagonal = options.kind == "rates"
        if fault := weight_fault(abs(values) if on_diagonal else values):
            hint = "; for a rate matrix pass --rates" * bool(values[fault[0]] < 0)
            raise table.error(f"a weight is {fault[1]}{hint}", int(rows.lines[row[fault[0]]]))
        parts.append((row + len(labels), column, values))
        labels += rows.column(0).to_pylist()
    if not parts or (not skip and len(labels) != len(columns)):
        raise table.error(f"the matrix is not square: {len(labels)} rows, {len(columns)} columns")
    row, column, values = map(np.concatenate, zip(*parts, strict=True))
    how = "matched by label" if skip else "in the same order"
    notes = [
        f"Read {table.source.name} as a matrix ({table.description}).",
        f"Weights are its entries, from row to column; rows and columns are {how}.",
    ]
    return _by_label(
        table, labels if skip else columns, columns, row, column, values, options, notes
    )


def _by_label(
    table: Table,
    rows: list[str],
    columns: list[str],
    row: Ints,
    column: Ints,
    values: Floats,
    options: NetworkOptions,
    notes: list[str],
) -> Edges:
    for side, labels in (("row", rows), ("column", columns)):
        label, count = Counter(labels).most_common(1)[0]
        if count > 1 or "" in labels:
            fault = "has no label" if "" in labels else f"label {label!r} occurs {count} times"
            raise table.error(f"a {side} {fault}")
    totals = set()
    for labels, at, across in ((rows, row, column), (columns, column, row)):
        last = at == len(labels) - 1
        if labels[-1].lower() in _TOTALS and np.allclose(
            np.bincount(across, values * last), np.bincount(across, values * ~last), rtol=1e-2
        ):
            totals.add(labels[-1])
            notes.append(f"Left out {labels[-1]!r}, which holds the sums of the others.")
    names = [name for name in dict.fromkeys(rows + columns) if name not in totals]
    if lonely := (set(rows) ^ set(columns)) - totals:
        notes.append(f"{len(lonely):,} labels, such as {min(lonely)!r}, are on one side only.")
    place = {name: number for number, name in enumerate(names)}
    sources, targets = (
        np.array([place.get(label, -1) for label in labels])[at]
        for labels, at in ((rows, row), (columns, column))
    )
    kept = (sources >= 0) & (targets >= 0)
    weights = matrix_weights(values[kept], options)
    return Edges(names, sources[kept], targets[kept], weights, list(dict.fromkeys(notes)))
