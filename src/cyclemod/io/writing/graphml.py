"""A network and a table of its nodes as GraphML.

The standard library escapes the text. Its XML writer would take twice as long, and networkx
spells infinity so that Java's tools refuse it.
"""

import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import pandas as pd

from cyclemod._utils.arrays import Sparse, rows_of
from cyclemod.errors import InputError
from cyclemod.io.writing.atomic import replacing

#: XML cannot hold these characters, and turns a carriage return into a line feed.
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
#: Attributes that Gephi, Cytoscape or igraph take as a node's identity, in any case of letters.
_RESERVED = ("label", "name", "id", "shared name", "suid", "_nx_name")
_TYPES = {
    "boolean": "boolean",
    "integer": "long",
    "floating": "double",
    "mixed-integer-float": "double",
}
_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"


def _text(value: object) -> str:
    """Spell out the characters that XML cannot hold."""
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(value))


def _attribute_names(columns: pd.Index) -> list[str]:
    """Return a name for each column that is neither reserved nor another column's."""
    wanted = list(map(_text, columns))
    names: list[str] = []
    for candidate in wanted:
        name = candidate
        while name.lower() in _RESERVED or name in names or (name != candidate and name in wanted):
            name = f"{name}_given"
        names.append(name)
    return names


def write_graphml(
    weights: Sparse,
    table: pd.DataFrame,
    path: str | os.PathLike[str],
    *,
    titles: Sequence[str] | None = None,
    edge_table: pd.DataFrame | None = None,
) -> None:
    """Write the edges, and `table`, whose index holds the nodes in order, as their attributes.

    Viewers show the `titles`, or else the index. `edge_table` has a row for each stored edge.
    """
    names = list(map(_text, table.index))
    if len(set(names)) < len(names):
        raise InputError("two nodes have the same name as text, which GraphML cannot tell apart")
    table = table.set_axis(_attribute_names(table.columns), axis="columns")
    shown = dict.fromkeys(["label", "name"], titles or names)  # For Gephi, and for Cytoscape.
    nodes = pd.concat([pd.DataFrame(shown, table.index), table], axis=1)
    edges = pd.DataFrame({"weight": weights.data})
    if edge_table is not None:
        edges = edges.join(edge_table.reset_index(drop=True))
    ends = zip(rows_of(weights).tolist(), weights.indices.tolist(), strict=True)
    ids = list(map(quoteattr, names))
    (node_keys, node_data), (edge_keys, edge_data) = _data("node", nodes), _data("edge", edges)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'<?xml version="1.0" encoding="utf-8"?>\n<graphml xmlns="{_NAMESPACE}">\n')
        file.writelines([*node_keys, *edge_keys, '<graph edgedefault="directed">\n'])
        for name, data in zip(ids, node_data, strict=True):
            file.write(f"<node id={name}>{data}</node>\n")
        for (source, target), data in zip(ends, edge_data, strict=True):
            file.write(f"<edge source={ids[source]} target={ids[target]}>{data}</edge>\n")
        file.write("</graph>\n</graphml>\n")


def _data(owner: str, table: pd.DataFrame) -> tuple[list[str], Iterator[str]]:
    """Return the declaration of each column that has a value, and each row's elements."""
    keys, columns = [], []
    for number, (title, column) in enumerate(table.dropna(axis=1, how="all").items()):
        values = column.astype(object).where(column.notna(), None).tolist()
        key, kind = f"{owner[0]}{number}", _TYPES.get(pd.api.types.infer_dtype(values), "string")
        name = quoteattr(str(title))
        keys.append(f'<key id="{key}" for="{owner}" attr.name={name} attr.type="{kind}"/>\n')
        columns.append(map(partial(_element, key, kind), values))
    return keys, map("".join, zip(*columns, strict=True))


def _element(key: str, kind: str, value: Any) -> str:
    """Spell a value as Java reads it, since Gephi, Cytoscape and yEd are written in that."""
    if value is None:
        return ""
    if kind == "string":
        return f'<data key="{key}">{escape(_text(value))}</data>'
    return f'<data key="{key}">{str(value).lower().replace("inf", "Infinity")}</data>'
