"""GEXF, with its defaults, mixed directions, nested nodes and values that change in time."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from cyclemod._utils.messages import warn
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.graph_files.listing import Attributes, Listing
from cyclemod.io.networks.graph_files.xml_values import parse_xml, typed
from cyclemod.io.networks.values import Changing
from cyclemod.io.source import Source
from cyclemod.options import NetworkOptions

_DIRECTIONS = ("directed", "undirected", "mutual")
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
#: The values that stand in an element's own tag, and their types.
_BUILT_IN = {"label": "string", "pid": "string", "weight": "double"}


class _Columns:
    """The attributes that a graph declares for its nodes, or for its edges."""

    def __init__(self, graph: Element, domain: str) -> None:
        self.declared = {"weight": ("weight", "double")}
        self.defaults: Attributes = {}
        for attribute in graph.iterfind(f"{{*}}attributes[@class='{domain}']/{{*}}attribute"):
            key, kind = attribute.get("id", ""), attribute.get("type", "string")
            name = attribute.get("title", key)
            self.declared[key] = name, kind
            if (default := typed(attribute.findtext("{*}default") or None, kind)) is not None:
                self.defaults[name] = default
        #: Gephi declares the built-in weight as "Weight" when it changes in time.
        self.weight = self.declared["weight"][0]

    def values(self, element: Element) -> Attributes:
        values = dict(self.defaults)
        for key, kind in _BUILT_IN.items():
            if (value := typed(element.get(key), kind)) is not None:
                values[self.weight if key == "weight" else key] = value
        history = defaultdict(list)
        for entry in element.iterfind("{*}attvalues/{*}attvalue"):
            key = entry.get("for", entry.get("id", ""))  # GEXF 1.0 says id.
            name, kind = self.declared.get(key, (key, "string"))
            if (value := typed(entry.get("value"), kind)) is not None:
                history[name].append(value)
        for name, taken in history.items():
            values[name] = taken[0] if len(set(taken)) == 1 else Changing(taken)
        return values


def _is_timed(edge: Element) -> bool:
    spans = edge.findall("{*}spells") + edge.findall("{*}slices")
    return bool(spans or _TIMES.intersection(edge.attrib))


def read_gexf(source: Source, options: NetworkOptions) -> Edges:
    listing = Listing(f"{source.name} as GEXF")
    with source.parsing("GEXF"):
        graph = parse_xml(source)[1]
        node_columns, edge_columns = _Columns(graph, "node"), _Columns(graph, "edge")
    for node in graph.iterfind(".//{*}nodes/{*}node"):
        listing.add_node(node.get("id"), node_columns.values(node))
        listing.is_nested |= node.find("{*}nodes") is not None
    edges = graph.findall(".//{*}edges/{*}edge")
    if any("weight" in edge.attrib for edge in edges):
        edge_columns.defaults.setdefault(edge_columns.weight, 1.0)  # The format's own default.
    for edge in edges:
        direction = edge.get("type", graph.get("defaultedgetype", "undirected")).strip().lower()
        if direction not in _DIRECTIONS:
            raise InputError(f"the edge type {direction!r} is not one of {', '.join(_DIRECTIONS)}")
        ends, data = (edge.get("source"), edge.get("target")), edge_columns.values(edge)
        listing.add_edge(*ends, data, undirected=direction != "directed")
    result = listing.edges(options)
    if any(map(_is_timed, edges)):
        warn(f"In {listing.title}, edges hold at certain times; those of all times were joined.")
    return result
