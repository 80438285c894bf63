"""A network and a table of its nodes as GraphML."""

import os
import re

import networkx as nx
import pandas as pd

from cyclemod._utils.arrays import Sparse, rows_of
from cyclemod._utils.atomic import replacing
from cyclemod.errors import InputError

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _text(value: object) -> str:
    """Spell out the characters that XML cannot hold."""
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(value))


def write_graphml(weights: Sparse, table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write the edges, and `table`, whose index holds the nodes in order, as their attributes."""
    names = list(map(_text, table.index))
    if len(set(names)) < len(names):
        raise InputError("two nodes have the same name as text, which GraphML cannot tell apart")
    graph = nx.DiGraph()
    for name, row in zip(names, table.to_dict("records"), strict=True):
        known = {
            _text(key): _text(value) if isinstance(value, str) else value
            for key, value in row.items()
            if not pd.isna(value)
        }
        # Gephi shows "label" and Cytoscape "name".
        graph.add_nodes_from([(name, {"label": name, "name": name} | known)])
    ends = ([names[node] for node in nodes] for nodes in (rows_of(weights), weights.indices))
    graph.add_weighted_edges_from(zip(*ends, weights.data.tolist(), strict=True))
    with replacing(path) as temporary:
        nx.write_graphml_xml(graph, temporary, named_key_ids=False)
