"""What a user knows of the nodes: a table of attributes, a partition, or cores."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.messages import listed, warn
from cyclemod._utils.process import contained
from cyclemod.cycles.network import Network
from cyclemod.io.formats import detect
from cyclemod.io.names import positions_among, spelling
from cyclemod.io.nodes.partition_files import read_partition_file
from cyclemod.io.source import Source
from cyclemod.io.tables.comments import MARKS
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Table, find_column, text_table, widest, words
from cyclemod.io.writing.spreadsheet import unguard
from cyclemod.options import UNWEIGHTED, NetworkOptions

KEYS = ("node", "id", "nodeid", "name", "state")
_GROUPS = ("module", "core", "partition", "community", "cluster", "group")


@dataclass(frozen=True, eq=False)
class NodeTable:
    #: Text cells, indexed by the network's own names. Nodes that the file lacks have no row.
    cells: pd.DataFrame
    note: str
    #: The file's columns in their order, with the one that names the nodes.
    columns: list[str]


@contained()
def read_node_table(path: str | Path, network: Network) -> NodeTable:
    """Read a table with a row for each node, or the node attributes of a graph file."""
    return _read_table(Source(path), network, warn_of_strangers=False)


def _read_table(source: Source, network: Network, *, warn_of_strangers: bool) -> NodeTable:
    source.check_size(limits.FILE_BYTES)
    known = set(map(str, network.nodes))
    options = NetworkOptions(weight=UNWEIGHTED)
    form = detect(source, options)
    if form.edges and form.has_node_data:
        edges = form.edges(source, options)
        rows = [{key: str(value) for key, value in data.items()} for data in edges.node_data]
        cells, key = pd.DataFrame(rows, index=list(edges.names)).fillna(""), "their names"
        columns = list(cells.columns)
    else:
        with source.blamed():
            table = form.open_table(source, options)
            marked = {name for name in known if name.startswith(MARKS)}
            if table.delimiter and marked:
                table = text_table(source, options, marked)
            cells, name = _keyed_cells(table, known)
        columns, cells, key = list(cells.columns), cells.set_index(name), repr(name)
    found, note = _matched(
        cells, source, network, f" by {key}", warn_of_strangers=warn_of_strangers
    )
    return NodeTable(found, note, columns)


def _matched(
    cells: pd.DataFrame, source: Source, network: Network, how: str, *, warn_of_strangers: bool
) -> tuple[pd.DataFrame, str]:
    """Return the rows that name a node, under the network's own names, and a note."""
    known = {str(name): name for name in network.nodes}
    given, texts = [name if name in known else unguard(name) for name in cells.index], list(known)
    places = zip(given, positions_among(texts, given), strict=True)
    cells.index = pd.Index([texts[at] if at >= 0 else name for name, at in places])
    found = cells[cells.index.isin(list(known))]
    if not len(found):
        raise source.error(f"no row names a node of the network, such as {next(iter(known))!r}")
    if found.index.has_duplicates:
        raise source.error(f"the node {found.index[found.index.duplicated()][0]!r} has two rows")
    note = f"Matched {len(found):,} of {len(known):,} nodes to {source.name}{how}"
    if strangers := len(cells) - len(found):
        first = cells.index.difference(found.index)[0]
        note += f"; {strangers:,} rows, such as {first!r}, name no node"
        if len(found) < len(known):
            lacking = next(name for name in known if name not in found.index)
            warn(
                f"{source.name} has rows that name no node, such as {first!r}, and lacks nodes, "
                f"such as {lacking!r}. Check that it spells them as the network does."
            )
        elif warn_of_strangers:
            warn(f"{strangers:,} rows of {source.name}, such as {first!r}, name no node.")
    return found.rename(index=known), f"{note}."


def _keyed_cells(table: Table, known: set[str]) -> tuple[pd.DataFrame, str]:
    """Return the cells, and the column that names the most nodes."""
    first, width = table.body[0], widest(table.body)
    table.titles(first.line, known)
    columns = [cells.to_pylist() for cells in table.columns(first.line, [*range(width)], width)[1]]
    spellings = set(map(spelling, known))
    key = max(
        range(width),
        key=lambda k: (
            len(spellings.intersection(map(spelling, set(columns[k][1:] or columns[k])))),
            "".join(words(first.cell(k))) in KEYS,
        ),
    )
    top, *below = columns[key]
    # A node may be called as its column is, and then its own row follows.
    is_data = spelling(top) in spellings and top not in below
    has_header = table.has_header or not (is_data or all(map(looks_numeric, first.cells)))
    given = first.cells if has_header else table.last_comment * (len(table.last_comment) == width)
    names = ["".join(given[k : k + 1]) or f"column {k + 1}" for k in range(width)]
    if len(set(names)) < width:
        raise table.error("two columns have the same name", first.line)
    cells = {name: column[has_header:] for name, column in zip(names, columns, strict=True)}
    return pd.DataFrame(cells), names[key]


def split_argument(argument: str) -> tuple[str, str]:
    """Return the path of FILE[:COLUMN] or FILE[:LEVEL], and what follows it."""
    if ":" in argument and not Path(argument).exists():
        path, _, column = argument.rpartition(":")
        return path, column
    return argument, ""


@contained()
def read_groups(
    argument: str, network: Network, flag: str, *, warn_of_strangers: bool = False
) -> tuple[pd.Series, str]:
    """Read a table's column or a partition file as node → group, with a note.

    An empty cell is no group. With `warn_of_strangers`, any row that names no node is warned of.
    """
    path, column = split_argument(argument)
    source = Source(path)
    if from_file := read_partition_file(source, network, column):
        found, note = _matched(
            from_file[0].to_frame("group"), source, network, "", warn_of_strangers=warn_of_strangers
        )
        return found["group"], f"{note} {flag} is {from_file[1]}."
    table = _read_table(source, network, warn_of_strangers=warn_of_strangers)
    names = list(table.cells.columns)
    usual = [name for name in names if name.lower() in _GROUPS] or names
    if column:
        with source.blamed():
            usual = [table.columns[find_column(table.columns, len(table.columns), column, flag)]]
        if usual[0] not in names:
            raise source.error(f"column {column} names the nodes; give {flag} that of the groups")
    if not usual:
        raise source.error(f"{flag} needs two columns: the node, and its group")
    if len(usual) > 1:
        raise source.error(f"{listed(usual)} could each hold the groups; pass {flag} FILE:COLUMN")
    groups = table.cells[usual[0]]
    return groups[groups != ""], f"{table.note} {flag} is its {usual[0]!r}."
