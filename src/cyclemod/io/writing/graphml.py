"""A network and a table of its nodes as GraphML.

The standard library's XML writer streams it. networkx would first build the whole graph in memory.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any
from xml.sax.saxutils import XMLGenerator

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
    for own in wanted:
        name = own
        while name.lower() in _RESERVED or name in names or (name != own and name in wanted):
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
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        xml = XMLGenerator(file, "utf-8", short_empty_elements=True)
        xml.startDocument()
        _open(xml, "graphml", {"xmlns": _NAMESPACE})
        node_data, edge_data = _declare(xml, "node", nodes), _declare(xml, "edge", edges)
        _open(xml, "graph", {"edgedefault": "directed"})
        for name, data in zip(names, node_data, strict=True):
            _element(xml, "node", {"id": name}, data)
        for (source, target), data in zip(ends, edge_data, strict=True):
            _element(xml, "edge", {"source": names[source], "target": names[target]}, data)
        xml.endElement("graph")
        xml.endElement("graphml")


def _open(xml: Any, tag: str, attributes: dict[str, str]) -> None:
    xml.startElement(tag, attributes)
    xml.ignorableWhitespace("\n")


def _element(xml: Any, tag: str, attributes: dict[str, str], data: Iterable[Any] = ()) -> None:
    xml.startElement(tag, attributes)
    for key, value in data:
        if value is not None:
            xml.startElement("data", key)
            xml.characters(value)
            xml.endElement("data")
    xml.endElement(tag)
    xml.ignorableWhitespace("\n")


def _declare(xml: Any, owner: str, table: pd.DataFrame) -> Iterator[Iterable[Any]]:
    """Declare each column that has a value. Return, for each row, its keys with their texts."""
    columns = []
    for number, (title, column) in enumerate(table.dropna(axis=1, how="all").items()):
        values = column.astype(object).where(column.notna(), None).tolist()
        key, kind = f"{owner[0]}{number}", _TYPES.get(pd.api.types.infer_dtype(values), "string")
        _element(xml, "key", {"id": key, "for": owner, "attr.name": str(title), "attr.type": kind})
        columns.append(zip(repeat({"key": key}), map(_spelled, values, repeat(kind))))
    return zip(*columns, strict=True)


def _spelled(value: Any, kind: str) -> str | None:
    """Spell a value as Java reads it, since Gephi, Cytoscape and yEd are written in that."""
    if value is None or kind == "string":
        return value if value is None else _text(value)
    return str(value).lower().replace("inf", "Infinity")
