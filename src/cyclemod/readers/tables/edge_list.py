"""Edge lists: one edge a row."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints
from cyclemod.options import NetworkOptions
from cyclemod.readers.edges import Edges, check_weights
from cyclemod.readers.tables.columns import Roles, assign_roles, describe, names_both_ends
from cyclemod.readers.tables.delimited import BLANKS, as_mask
from cyclemod.readers.tables.numbers import looks_numeric
from cyclemod.readers.tables.table import TITLE_ROWS, Row, Table, widest

#: Characters quoted of a skipped title: enough to know it again.
_SHOWN_TITLE = 60


def _named_header(table: Table, options: NetworkOptions) -> Row | None:
    """Return the row near the top that names a source and a target column."""
    found = None
    for row in table.sample[:TITLE_ROWS]:
        if names_both_ends(row.cells, options) and _is_heading(row, table):
            if found and found.cells == row.cells:
                break
            found = row  # A later one wins, for "Flights from here to there" may be a title.
        elif found or (row in table.body[1:] and any(map(looks_numeric, row.cells[1:]))):
            break
    return found


def _is_heading(row: Row, table: Table) -> bool:
    """Tell column names from an edge between nodes that happen to be called so."""
    if any(map(looks_numeric, row.cells)):
        return False
    others = [other for other in table.sample if other.cells != row.cells]
    if len(row.cells) == 2:
        return not any(set(row.cells) & set(other.cells) for other in others)
    return table.delimiter != BLANKS or len(row.cells) <= len(table.sample[-1].cells) + 1


def _numeric_columns(rows: list[Row], width: int) -> list[bool]:
    """Say which columns are mostly numbers, so that a stray word is an error and no excuse."""
    columns = ([row.cell(index) for row in rows if row.cell(index)] for index in range(width))
    return [2 * sum(map(looks_numeric, cells)) >= max(len(cells), 1) for cells in columns]


def _find_header(table: Table, options: NetworkOptions) -> tuple[list[str] | None, list[Row]]:
    """Return the column names, if there are any, and the sample's rows of data."""
    first, *rest = table.body
    stated = table.has_header if options.header is None else options.header
    if stated is False:
        return None, table.body
    if named := _named_header(table, options):
        return named.cells, [row for row in table.sample if row.line > named.line]
    numeric = _numeric_columns(rest, len(first.cells))
    words_above_numbers = any(
        is_numeric and cell and not looks_numeric(cell)
        for cell, is_numeric in zip(first.cells, numeric, strict=True)
    )
    nodes = {cell for row in rest for cell in row.cells[:2]}
    unlike_data = not nodes & set(first.cells[:2]) and not any(map(looks_numeric, first.cells))
    given = any(name in first.cells for name in (options.source, options.target, options.weight))
    if stated or (unlike_data and (words_above_numbers or given)):
        return first.cells, rest
    comment = table.last_comment
    if len(comment) == len(first.cells) and names_both_ends(comment, options):
        return comment, table.body
    return None, table.body


def read_edge_list(table: Table, options: NetworkOptions) -> Edges:
    header, sample = _find_header(table, options)
    if not sample:
        raise table.error("the file is empty, apart from its header")
    width = len(header) if header else widest(sample)
    if width < 2:
        raise table.error(
            "an edge list needs two columns, and this has one; for a sequence of states pass "
            "--sequence, and for an unusual separator --delimiter"
        )
    roles = assign_roles(header, _numeric_columns(sample, width), options)
    lines, columns = _read_columns(table, sample[0].line, header, roles, width)
    names, sources, targets = _number_nodes(table, lines, *columns[:2])

    weights = np.ones(len(lines))
    if roles.weight is not None:
        weights = table.numbers(columns[2], lines, "the weight")
        on_diagonal = (sources == targets) & np.isfinite(weights) & (options.kind == "rates")
        check_weights(np.where(on_diagonal, 0, weights), lines, table.error)
    else:
        options.reject(["decimal"], "does not apply to edges without weights")
    notes = [
        f"Read {table.source.name} as an edge list ({table.description}).",
        describe(header, roles, width),
    ]
    skipped = [row for row in table.sample if row.line < sample[0].line and row.cells != header]
    if skipped:
        notes.append(f"Skipped as a title: {' '.join(skipped[0].cells)[:_SHOWN_TITLE]!r}.")
    ends = [sources[0], targets[0]]
    if not header and np.isin(sources, ends).sum() + np.isin(targets, ends).sum() == 2:
        notes.append(
            f"Line {lines[0]} was read as an edge. If it names the columns, pass --header."
        )
    return Edges(names, sources, targets, weights, notes)


def _read_columns(
    table: Table, first_line: int, header: list[str] | None, roles: Roles, width: int
) -> tuple[Ints, list[Any]]:
    indices = [index for index in roles if index is not None]
    # One column more shows rows that are too long, in which the cells may have shifted.
    lines, columns = table.columns(first_line, [*indices, width])
    limits.check("edges", len(lines), limits.EDGES)
    mark = "a blank" if table.delimiter == BLANKS else "the separator"
    cause = f"this row has more than {width} cells; quote any name or number that contains {mark}"
    table.refuse(as_mask(pc.not_equal(columns.pop(), "")), lines, cause)
    if header:  # Files that were joined end to end repeat their header.
        same = [
            as_mask(pc.equal(cells, header[i])) for cells, i in zip(columns, indices, strict=True)
        ]
        if (repeated := np.all(same, axis=0)).any():
            lines, columns = lines[~repeated], [cells.filter(~repeated) for cells in columns]
    if not len(lines):
        raise table.error("the file is empty, apart from its header")
    return lines, columns


def _number_nodes(
    table: Table, lines: Ints, sources: Any, targets: Any
) -> tuple[list[str], Ints, Ints]:
    for cells, end in ((sources, "source"), (targets, "target")):
        table.refuse(as_mask(pc.equal(cells, "")), lines, f"the edge has no {end}")
    coded = pc.dictionary_encode(pa.chunked_array(sources.chunks + targets.chunks))
    names = coded.chunks[-1].dictionary.to_pylist()
    if all(len(name) > 2 and name[0] == name[-1] == "'" for name in names):
        names = [name[1:-1] for name in names]
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in coded.chunks])
    return names, codes[: len(lines)], codes[len(lines) :]
