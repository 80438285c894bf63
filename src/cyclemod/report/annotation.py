"""Put a table of the nodes on the user's own graph."""

import math
from typing import Any

import pandas as pd

from cyclemod._utils.messages import warn
from cyclemod.errors import InputError
from cyclemod.io.names import positions_among
from cyclemod.io.networks.objects import is_igraph, is_networkx, vertex_names

_PLAIN = {"boolean": bool, "integer": int, "floating": float, "mixed-integer-float": float}


def plain_values(column: pd.Series) -> list[Any]:
    """Return a column as Python's own numbers or text, all of one type, with None for a gap."""
    values = column.astype(object).where(column.notna(), None).tolist()
    convert = _PLAIN.get(pd.api.types.infer_dtype(values), str)
    return [None if value is None else convert(value) for value in values]


def annotate(graph: Any, table: pd.DataFrame) -> Any:
    if not (is_networkx(graph) or is_igraph(graph)):
        raise InputError(f"annotate takes a networkx or igraph graph, not {type(graph).__name__}")
    nodes = list(graph if is_networkx(graph) else vertex_names(graph))
    rows = positions_among(table.index, nodes)
    if strangers := [node for node, row in zip(nodes, rows, strict=True) if row < 0]:
        if len(strangers) == len(nodes):
            raise InputError(f"the graph has no node of this result, such as {table.index[0]!r}")
        warn(f"{len(strangers):,} nodes, such as {strangers[0]!r}, are not in this result.")
    replaced = []
    for name, column in table.dropna(axis=1, how="all").items():
        known = plain_values(column)
        values = [None if row < 0 else known[row] for row in rows]
        put = _put_on_networkx if is_networkx(graph) else _put_on_igraph
        earlier = put(graph, str(name), values)
        if any(map(_is_lost, earlier, values)):
            replaced.append(repr(name))
    if replaced:
        warn(f"These attributes of the graph were replaced: {', '.join(replaced)}.")
    return graph


def _is_lost(earlier: Any, value: Any) -> bool:
    return str(earlier) not in ("None", "nan", "", str(value))


def _put_on_networkx(graph: Any, name: str, values: list[Any]) -> list[Any]:
    """Its writers refuse None, so a node without a value gets no attribute."""
    earlier = []
    for node, value in zip(graph, values, strict=True):
        earlier.append(graph.nodes[node].pop(name, None))
        if value is not None:
            graph.nodes[node][name] = value
    return earlier


def _put_on_igraph(graph: Any, name: str, values: list[Any]) -> list[Any]:
    """Every vertex needs a value. Its writers leave out NaN, and would spell None as text."""
    earlier = graph.vs[name] if name in graph.vs.attributes() else []
    gap = "" if any(isinstance(value, str) for value in values) else math.nan
    graph.vs[name] = [gap if value is None else value for value in values]
    return earlier
