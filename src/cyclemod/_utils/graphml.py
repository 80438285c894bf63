"""A network and a table of its nodes as GraphML."""

import os
import re

import networkx as nx
import pandas as pd

from cyclemod._utils.arrays import Sparse, rows_of
from cyclemod._utils.atomic import replacing
from cyclemod.errors import InputError

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: Attributes that Gephi, Cytoscape or igraph take as a node's identity, in any case of letters.
_RESERVED = ("label", "name", "id", "shared name", "suid", "_nx_name")


def _text(value: object) -> str:
    """Spell out the characters that XML cannot hold."""
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(value))


def _attribute_names(columns: pd.Index) -> list[str]:
    """Return a name for each column that is neither reserved nor another column's."""
    wanted = list(map(_text, columns))
    names: list[str] = []
    for own in wanted:
        name = own
        while name.lower() in _RESERVED or name in names or (name != own and name in wanted):
            name = f"{name}_given"
        names.append(name)
    return names


def write_graphml(weights: Sparse, table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write the edges, and `table`, whose index holds the nodes in order, as their attributes."""
    names = list(map(_text, table.index))
    if len(set(names)) < len(names):
        raise InputError("two nodes have the same name as text, which GraphML cannot tell apart")
    table = table.set_axis(_attribute_names(table.columns), axis="columns")
    graph = nx.DiGraph()
    for name, row in zip(names, table.to_dict("records"), strict=True):
        known = {
            key: _text(value) if isinstance(value, str) else value
            for key, value in row.items()
            if not pd.isna(value)
        }
        # Gephi shows "label" and Cytoscape "name".
        graph.add_nodes_from([(name, {"label": name, "name": name} | known)])
    ends = ([names[node] for node in nodes] for nodes in (rows_of(weights), weights.indices))
    graph.add_weighted_edges_from(zip(*ends, weights.data.tolist(), strict=True))
    with replacing(path) as temporary:
        nx.write_graphml_xml(graph, temporary, named_key_ids=False)
