"""What a user knows of the nodes: a table of attributes, a partition, or cores."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.process import contained
from cyclemod._utils.spreadsheet import unguard
from cyclemod.network import Network
from cyclemod.options import UNWEIGHTED, NetworkOptions
from cyclemod.readers.formats import detect
from cyclemod.readers.source import Source
from cyclemod.readers.tables.numbers import looks_numeric
from cyclemod.readers.tables.table import Table, find_column, listed, widest, words

_KEYS = ("node", "id", "nodeid", "name", "state")
_GROUPS = ("module", "core", "partition", "community", "cluster", "group")


@dataclass(frozen=True, eq=False)
class NodeTable:
    #: Text cells, indexed by the network's own names. Nodes that the file lacks have no row.
    cells: pd.DataFrame
    note: str


@contained()
def read_node_table(path: str | Path, network: Network) -> NodeTable:
    """Read a table with a row for each node, or the node attributes of a graph file."""
    source = Source(path)
    source.check_size(limits.FILE_BYTES)
    known = {str(name): name for name in network.nodes}
    options = NetworkOptions(weight=UNWEIGHTED)
    own = detect(source, options)
    if own.edges and own.has_node_data:
        edges = own.edges(source, options)
        rows = [{key: str(value) for key, value in data.items()} for data in edges.node_data]
        cells, key = pd.DataFrame(rows, index=list(edges.names)).fillna(""), "their names"
    else:
        with source.blamed():
            cells, key = _keyed_cells(own.open_table(source, options), set(known))
    cells.index = pd.Index([name if name in known else unguard(name) for name in cells.index])
    found = cells[cells.index.isin(list(known))]
    if not len(found):
        raise source.error(f"no row names a node of the network, such as {next(iter(known))!r}")
    if found.index.has_duplicates:
        raise source.error(f"the node {found.index[found.index.duplicated()][0]!r} has two rows")
    note = f"Matched {len(found):,} of {len(known):,} nodes to {source.name} by {key}"
    if strangers := len(cells) - len(found):
        first = cells.index.difference(found.index)[0]
        note += f"; {strangers:,} rows, such as {first!r}, name no node"
    return NodeTable(found.rename(index=known), f"{note}.")


def _keyed_cells(table: Table, known: set[str]) -> tuple[pd.DataFrame, str]:
    """Index the rows by the column that names the most nodes."""
    first, width = table.body[0], widest(table.body)
    has_header = table.has_header or not (
        first.cells[0] in known or all(map(looks_numeric, first.cells))
    )
    names = [(has_header and first.cell(k)) or f"column {k + 1}" for k in range(width)]
    if len(set(names)) < width:
        raise table.error("two columns have the same name", first.line)
    columns = table.columns(first.line + has_header, list(range(width)))[1]
    cells = pd.DataFrame({name: c.to_pylist() for name, c in zip(names, columns, strict=True)})
    key = max(
        names,
        key=lambda name: (len(known.intersection(cells[name])), "".join(words(name)) in _KEYS),
    )
    return cells.set_index(key), repr(key)


def read_groups(argument: str, network: Network, flag: str) -> tuple[pd.Series, str]:
    """Read FILE or FILE:COLUMN as node → group, with a note. An empty cell is no group."""
    path, column = argument, ""
    if ":" in argument and not Path(argument).exists():
        path, _, column = argument.rpartition(":")
    table = read_node_table(path, network)
    names, source = list(table.cells.columns), Source(path)
    usual = [name for name in names if name.lower() in _GROUPS] or names
    if column:
        with source.blamed():
            usual = [names[find_column(names, 0, column, flag)]]
    if not usual:
        raise source.error(f"{flag} needs two columns: the node, and its group")
    if len(usual) > 1:
        raise source.error(f"{listed(usual)} could each hold the groups; pass {flag} FILE:COLUMN")
    groups = table.cells[usual[0]]
    return groups[groups != ""], f"{table.note} {flag} is its {usual[0]!r}."
