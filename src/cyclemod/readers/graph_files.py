"""GraphML, GEXF and GML, parsed by networkx once its known misreadings are headed off."""

import io
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, tostring

import networkx as nx
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from cyclemod._utils import limits
from cyclemod.errors import InputError
from cyclemod.options import NetworkOptions
from cyclemod.readers.edges import Edges
from cyclemod.readers.objects import read_networkx
from cyclemod.readers.source import Source


def _parse_xml(source: Source, namespace: str) -> tuple[Element, Element]:
    """Return the document, moved into `namespace`, and its one graph."""
    try:
        root = fromstring(source.read(limits.DOCUMENT_BYTES).lstrip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which we do not expand") from None
    own = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():  # Files name many versions, or none, and networkx knows few.
        if element.tag.startswith(own):
            element.tag = f"{{{namespace}}}{element.tag.removeprefix(own)}"
    graphs = root.findall("{*}graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} graphs, and one is needed")
    return root, graphs[0]


def _direct_edges(
    graph: Element, flag: str, is_undirected: Callable[[str | None], bool]
) -> set[str]:
    """Give each edge its own id and no direction flag; return the ids of the undirected ones.

    networkx refuses mixed graphs, and merges edges whose ids repeat.
    """
    undirected = set()
    for number, edge in enumerate(graph.iterfind(".//{*}edge")):
        if None in (edge.get("source"), edge.get("target")):
            raise InputError(f"edge number {number + 1} lacks a source or a target")
        edge.set("id", f"e{number}")
        if is_undirected(edge.attrib.pop(flag, None)):
            undirected.add(f"e{number}")
    return undirected


def _edges_of(
    source: Source, graph: Any, options: NetworkOptions, what: str, undirected: set[str]
) -> Edges:
    edges = read_networkx(graph, options, f"{source.name} as {what}")
    if undirected:
        keyed = graph.edges(keys=True, data=True)
        marks = [data.get("id", key) in undirected for _, _, key, data in keyed]
        edges = replace(edges, undirected=marks)
    edges = replace(edges, node_data=[data for _, data in graph.nodes(data=True)])
    ids = [str(name) for name in edges.names]
    if len(set(ids)) < len(ids):
        raise InputError("two nodes have the same id")
    # Most writers number the nodes, and keep their names in an attribute.
    if what == "GML" or all(re.fullmatch(r"n?\d+", name) for name in ids):
        for key in ("name", "label"):
            labels = [str(data.get(key, "")) for data in edges.node_data]
            if all(labels) and len(set(labels)) == len(labels) and labels != ids:
                note = f"Nodes are named by their attribute {key!r}."
                return replace(edges, names=labels, notes=[*edges.notes, note])
    return replace(edges, names=ids)


def read_graphml(source: Source, options: NetworkOptions) -> Edges:
    with source.parsing("GraphML"):
        warnings.filterwarnings("ignore", module="networkx")  # About untyped keys and ports.
        root, element = _parse_xml(source, "http://graphml.graphdrawing.org/xmlns")
        usual = "false" if element.get("edgedefault") == "undirected" else "true"
        undirected = _direct_edges(
            element, "directed", lambda own: (own or usual) in ("false", "0")
        )
        element.set("edgedefault", "directed")
        for key in root.iterfind("{*}key"):
            key.attrib.setdefault("attr.name", key.get("id", ""))
        graph = nx.parse_graphml(tostring(root), force_multigraph=True)
    for _, _, data in graph.edges(data=True):
        data.update(graph.graph["edge_default"] | data)
        data.pop("id", None)
    return _edges_of(source, graph, options, "GraphML", undirected)


def read_gexf(source: Source, options: NetworkOptions) -> Edges:
    with source.parsing("GEXF"):
        root, element = _parse_xml(source, "http://www.gexf.net/1.2draft")
        usual = element.get("defaultedgetype", "undirected")
        undirected = _direct_edges(element, "type", lambda own: (own or usual) != "directed")
        element.set("defaultedgetype", "directed")
        graph = nx.MultiDiGraph(nx.read_gexf(io.BytesIO(tostring(root))))
    for _, _, data in graph.edges(data=True):
        data.pop("networkx_key", None)
    return _edges_of(source, graph, options, "GEXF", undirected)


def _mend_gml(token: re.Match[str]) -> str:
    if token["mantissa"]:  # networkx would read 1e-05 as 1.
        return f"{token['mantissa']}.0{token['exponent']}"
    return token[0].replace("\n", " ") if token[0][0] == '"' else ""


def read_gml(source: Source, options: NetworkOptions) -> Edges:
    text = re.sub(
        r'"[^"]*"|#[^\n]*|\b(?:multigraph|key)\s+\d+\s|(?<![\w.])(?P<mantissa>\d+)(?P<exponent>[eE][+-]?\d+)',
        _mend_gml,
        source.text(limits.DOCUMENT_BYTES),
    )
    # Without this flag networkx refuses repeated edges.
    text = re.sub(r"(?m)^\s*graph\s*\[", "graph [ multigraph 1 ", text, count=1)
    with source.parsing("GML"):
        graph = nx.parse_gml(text, label=None)
    return _edges_of(source, graph, options, "GML", set())
