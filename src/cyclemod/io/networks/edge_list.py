"""Edge lists: one edge a row."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod.io.networks.declarations import (
    Declaration,
    declaration,
    direction_columns,
    runs_both_ways,
)
from cyclemod.io.networks.dictionaries import dictionary_weights, is_dictionary
from cyclemod.io.networks.edges import EDGE_COLUMNS, Edges, check_weights
from cyclemod.io.tables.columns import (
    Roles,
    assign_roles,
    describe,
    names_both_ends,
    trust_unnamed_weights,
)
from cyclemod.io.tables.comments import MISSING, SPREADSHEET_ERROR
from cyclemod.io.tables.delimited import BLANKS, as_mask, matching
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import TITLE_ROWS, Row, Table, widest
from cyclemod.io.tables.times import times_in_table, warn_of_times
from cyclemod.options import UNWEIGHTED, NetworkOptions

#: Names that a program has damaged, and how.
_DAMAGED_NAMES = {
    SPREADSHEET_ERROR: "a spreadsheet's error; all such cells became one node",
    r"\d(\.\d+)?[eE]\+\d\d": "a long id that was rounded, which can merge nodes; save ids as text",
}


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
    wanted = (options.source, options.target, options.weight, options.time, options.item)
    given = any(name in first.cells for name in wanted)
    has_saved_index = not first.cells[0] and all(row.cells[0] for row in rest)
    if (
        stated
        or (has_saved_index and len(first.cells) > 2 and rest)
        or (unlike_data and (words_above_numbers or given))
    ):
        return first.cells, rest
    comment = table.last_comment
    if len(comment) == len(first.cells) and names_both_ends(comment, options):
        return comment, table.body
    return None, table.body


def read_edge_list(table: Table, options: NetworkOptions) -> Edges:
    declared = declaration(table) or Declaration(undirected=False)
    header, sample = _find_header(table, options)
    header = header or declared.header
    if not sample:
        raise table.error("the file is empty, apart from its header")
    width = len(header) if header else widest(sample)
    if width < 2:
        raise table.error(
            "an edge list needs two columns, and this has one; for a sequence of states pass "
            "--sequence, and for an unusual separator --delimiter"
        )
    has_dictionaries = not (header and width > EDGE_COLUMNS) and any(
        len(row.cells) > 2 and is_dictionary(row.cells[-1]) for row in sample
    )
    if has_dictionaries:
        options.refuse(["time"], "needs a column, and this file has dictionaries of attributes")
        width = EDGE_COLUMNS
        ends = assign_roles(header and header[:2], [False] * 2, replace(options, weight=UNWEIGHTED))
        roles = ends._replace(weight=2)
    else:
        roles = assign_roles(header, _numeric_columns(sample, width), options)
    directions = [index for index in direction_columns(header or []) if index not in roles]
    wanted = [index for index in roles if index is not None] + directions
    lines, columns, repeats = table.named_columns(sample[0].line, header, wanted, width)
    limits.check("edges", len(lines), limits.EDGES)
    of_events = _of_events(table, lines, columns, roles, header)
    names, sources, targets = _number_nodes(table, lines, *(columns[end] for end in roles[:2]))
    if not header and options.header is None:
        _refuse_line_of_sizes(table, sample[0], names, len(lines) - 1)

    if has_dictionaries:
        weights, origin = dictionary_weights(table, columns[2], lines, options)
        description = f"Each row is an edge with a dictionary of attributes; {origin}."
    else:
        weights = None
        if roles.weight is not None:
            weights = table.numbers(columns[roles.weight], lines, "the weight")
        if not header and options.weight is None:
            weights = _unnamed_weights(table, weights, roles, width)
        roles = roles._replace(weight=None) if weights is None else roles
        description = describe(header, roles, width)
    if not options.time:
        unused = (index for index in range(width) if index not in roles)
        warn_of_times(header, {index: [row.cell(index) for row in sample] for index in unused})
    if weights is None:
        options.refuse(["decimal"] * (not options.time), "does not apply to edges without weights")
        weights = np.ones(len(lines))
    on_diagonal = (sources == targets) & np.isfinite(weights) & (options.kind == "rates")
    check_weights(np.where(on_diagonal, 0, weights), lines, table.error)

    notes = [f"Read {table.source.name} as an edge list ({table.description}).", description]
    top = next((row for row in table.sample if row.cells == header), sample[0])
    if top is not table.sample[0]:
        notes += table.titles(min(top.line, sample[0].line), set(names))
    if repeats:
        notes.append(f"Skipped {repeats:,} repeats of the header.")
    if not header and options.header is None:
        _doubt_first_row(table, sample[0], sources, targets)
    undirected = np.full(len(lines), declared.undirected)
    for index in directions:
        assert header is not None
        undirected |= runs_both_ways(header[index], columns[index])
    if declared.bipartite:
        names, sources, targets = _two_sides(names, sources, targets)
        notes.append(
            "It is declared bipartite, so the left and right columns name different nodes."
        )
    return Edges(names, sources, targets, weights, notes, undirected, **of_events)


def _unnamed_weights(
    table: Table, weights: Floats | None, roles: Roles, width: int
) -> Floats | None:
    """Return the weights of a table without a header, and warn of the columns that it leaves."""
    if unused := [str(index + 1) for index in range(width) if index not in roles]:
        warn(
            f"{table.source.name} has no header, and column {', '.join(unused)} was not used. "
            "Check that each row is one edge, and that names with blanks are quoted; then "
            f"confirm with --weight {UNWEIGHTED if roles.weight is None else roles.weight + 1}."
        )
    if weights is None or roles.weight is None:
        return None
    return weights if trust_unnamed_weights(weights, roles.weight + 1) else None


def _refuse_line_of_sizes(table: Table, row: Row, names: list[str], edges: int) -> None:
    """Matrix Market starts with "nodes nodes edges", and other formats with "nodes edges"."""
    *sizes, count = row.cells
    if count != str(edges) or len(set(sizes)) > 1 or not all(map(str.isdecimal, [*sizes, *names])):
        return
    is_node = any(count in other.cells[:2] for other in table.sample if other.line > row.line)
    numbers = [int(name) for name in names if name != count or is_node]
    if max(numbers, default=0) == int(sizes[0]) and edges >= int(sizes[0]) / 2 > 1:
        raise table.error(
            f"this line may give the sizes, {sizes[0]} nodes and {count} edges, and be no edge; "
            "remove it, restore the first line of a Matrix Market file, or pass --no-header if it "
            "is an edge",
            row.line,
        )


def _doubt_first_row(table: Table, row: Row, sources: Ints, targets: Ints) -> None:
    """Warn if the first row may be a header: it holds words, and they occur nowhere else."""
    ends = [sources[0], targets[0]]
    alone = np.isin(sources, ends).sum() + np.isin(targets, ends).sum() == 2
    counts_columns = row.cells == [str(number) for number in range(len(row.cells))]
    if alone and len(sources) > 1 and (counts_columns or not any(map(looks_numeric, row.cells))):
        warn(
            f"{table.source.name}: line {row.line} was read as an edge. "
            "If it names the columns pass --header, and otherwise --no-header."
        )


def _two_sides(names: list[str], sources: Ints, targets: Ints) -> tuple[list[str], Ints, Ints]:
    left, sources = np.unique(sources, return_inverse=True)
    right, targets = np.unique(targets, return_inverse=True)
    sides = [f"left {names[k]}" for k in left] + [f"right {names[k]}" for k in right]
    return sides, sources, targets + len(left)


def _of_events(
    table: Table, lines: Ints, columns: dict[int, Any], roles: Roles, header: list[str] | None
) -> dict[str, Any]:
    """Return the `times` and the `items` of `Edges`, as far as they have a column."""
    found: dict[str, Any] = {}
    if roles.time is not None:
        limits.check("events", len(lines), limits.RECORDED_STEPS)
        title = header[roles.time] if header else ""
        found["times"] = times_in_table(table, columns[roles.time], lines, title)
    if roles.item is not None:
        is_missing = matching(columns[roles.item], f"^({MISSING}|)$")
        table.refuse(is_missing, lines, "the event has no item")
        coded = pc.dictionary_encode(columns[roles.item].combine_chunks())
        found["items"] = coded.indices.to_numpy(), coded.dictionary.to_pylist()
    return found


def _number_nodes(
    table: Table, lines: Ints, sources: Any, targets: Any
) -> tuple[list[str], Ints, Ints]:
    for cells, end in ((sources, "source"), (targets, "target")):
        table.refuse(as_mask(pc.equal(cells, "")), lines, f"the edge has no {end}")
    coded = pc.dictionary_encode(pa.chunked_array(sources.chunks + targets.chunks))
    names = coded.chunks[-1].dictionary.to_pylist()
    for pattern, damage in _DAMAGED_NAMES.items():
        if (damaged := matching(coded.chunks[-1].dictionary, f"^({pattern})$")).any():
            warn(
                f"The name {names[damaged.argmax()]!r} in {table.source.name} looks like {damage}."
            )
    if all(len(name) > 2 and name[0] == name[-1] == "'" for name in names):
        names = [name[1:-1] for name in names]
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in coded.chunks])
    return names, codes[: len(lines)], codes[len(lines) :]
