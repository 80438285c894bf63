"""What a user knows of the nodes, where it is in memory: a table, or the attributes of a graph."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from pandas.api.types import is_hashable

from cyclemod._utils.messages import warn
from cyclemod.cycles.network import Network, name_array
from cyclemod.errors import InputError
from cyclemod.io.names import positions_among
from cyclemod.io.networks.objects import is_igraph, is_networkx, vertex_names
from cyclemod.io.nodes.table import KEYS, NodeTable


def node_table_of(data: Any, network: Network) -> NodeTable:
    """Take a DataFrame, a Series, a mapping from node to value, or a graph."""
    table = _as_frame(data).rename(columns=str)
    if table.columns.has_duplicates:
        raise InputError("two columns of the node table have the same name")

    def as_nodes(keys: Any) -> list[Any]:
        found = positions_among(network.nodes, (x if is_hashable(x) else None for x in keys))
        return [network.nodes[position] if position >= 0 else None for position in found]

    def fit(column: str | None) -> tuple[int, bool, bool]:
        keys = table.index if column is None else table[column]
        is_named = column is None and not isinstance(table.index, pd.RangeIndex)
        return len(set(as_nodes(keys)) - {None}), is_named, str(column).lower() in KEYS

    key = max([None, *table.columns], key=fit)
    nodes = as_nodes(table.index if key is None else table[key])
    index = pd.Index(name_array(nodes), dtype=object, tupleize_cols=False)
    is_node = [node is not None for node in nodes]
    cells = table.drop(columns=[] if key is None else key).set_axis(index)[is_node]
    if not len(cells):
        raise InputError(f"no row of the node table names a node, such as {network.nodes[0]!r}")
    if cells.index.has_duplicates:
        raise InputError(f"the node {cells.index[cells.index.duplicated()][0]!r} has two rows")
    if len(cells) < min(len(table), len(network)):
        warn(
            f"The node table has {len(table) - len(cells):,} rows that name no node, and lacks "
            f"{len(network) - len(cells):,} nodes. Check that it spells them as the network does."
        )
    note = f"Matched {len(cells):,} of {len(network):,} nodes to the node table."
    return NodeTable(cells, note, list(table.columns))


def _as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame("value" if data.name is None else data.name)
    if isinstance(data, Mapping):
        nodes = list(data)
        rows = [row if isinstance(row, Mapping) else {"value": row} for row in data.values()]
    elif is_networkx(data):
        nodes, rows = list(data), [data.nodes[node] for node in data]
    elif is_igraph(data):
        nodes, rows = list(vertex_names(data)), [vertex.attributes() for vertex in data.vs]
    else:
        raise InputError(
            f"nodes must be a file, a DataFrame, a mapping or a graph, not {type(data).__name__}"
        )
    return pd.DataFrame(rows, pd.Index(name_array(nodes), dtype=object, tupleize_cols=False))
