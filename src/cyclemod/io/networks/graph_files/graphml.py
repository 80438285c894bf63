"""GraphML, with its defaults, mixed directions, nested graphs and yEd's labels."""

from xml.etree.ElementTree import Element

from cyclemod._utils.messages import warn
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.graph_files.listing import Attributes, Listing
from cyclemod.io.networks.graph_files.xml_values import TRUTH, parse_xml, typed
from cyclemod.io.source import Source
from cyclemod.options import NetworkOptions

_EDGE_DEFAULTS = {"directed": True, "undirected": False}


class _Keys:
    """The attributes that a document declares for its nodes, or for its edges."""

    def __init__(self, root: Element, domain: str) -> None:
        self.declared: dict[str, tuple[str, str]] = {}
        self.defaults: Attributes = {}
        keys = root.findall("{*}key")
        of_domain = [key for key in keys if key.get("for", "all") in (domain, "all")]
        # Some writers use a key outside its domain; its own come last.
        for key in keys + of_domain:
            name = key.get("attr.name", key.get("id", ""))
            self.declared[key.get("id", "")] = name, key.get("attr.type", "string")
        for key in of_domain:
            name, kind = self.declared[key.get("id", "")]
            if (default := typed(key.findtext("{*}default") or None, kind)) is not None:
                self.defaults[name] = default

    def values(self, element: Element) -> Attributes:
        values = dict(self.defaults)
        drawn: Attributes = {}
        for data in element.iterfind("{*}data"):
            key = data.get("key", "")
            name, kind = self.declared.get(key, (key, "string"))
            if len(data):
                drawn |= _drawn(data)
            elif (value := typed(data.text, kind)) is not None:
                values[name] = value
        return drawn | values


def _drawn(data: Element) -> Attributes:
    """Return the label and the position in a drawing of yEd's."""
    found: Attributes = {}
    if label := (
        data.findtext(".//{*}NodeLabel") or data.findtext(".//{*}EdgeLabel") or ""
    ).strip():
        found["label"] = label
    if (geometry := data.find(".//{*}Geometry")) is not None:
        found |= {axis: geometry.get(axis, "") for axis in "xy"}
    return found


def _direction(element: Element, flag: str, words: dict[str, bool]) -> bool | None:
    """Return whether an element says that it is directed, or None if it does not say."""
    word = element.get(flag)
    if word is not None and word.strip().lower() not in words:
        raise InputError(f"{flag}={word!r} is not one of {', '.join(words)}")
    return None if word is None else words[word.strip().lower()]


def _list_graph(
    graph: Element, directed: bool | None, node_keys: _Keys, edge_keys: _Keys, listing: Listing
) -> None:
    if graph.find("{*}hyperedge") is not None:
        raise InputError("it has hyperedges, and a walk needs edges with two ends")
    if graph.find("{*}locator") is not None or graph.find("{*}node/{*}locator") is not None:
        raise InputError("part of its graph lies in another file, which we do not follow")
    if (direction := _direction(graph, "edgedefault", _EDGE_DEFAULTS)) is not None:
        directed = direction
    for node in graph.iterfind("{*}node"):
        listing.add_node(node.get("id"), node_keys.values(node))
    unsaid = False
    for edge in graph.iterfind("{*}edge"):
        direction = _direction(edge, "directed", TRUTH)
        said = directed if direction is None else direction
        unsaid |= said is None
        data = edge_keys.values(edge)
        listing.add_edge(edge.get("source"), edge.get("target"), data, undirected=said is False)
    if unsaid:
        warn(f"In {listing.title}, a graph lacks edgedefault; its edges were taken as directed.")
    for inner in (*graph.iterfind("{*}node/{*}graph"), *graph.iterfind("{*}edge/{*}graph")):
        listing.is_nested = True
        _list_graph(inner, directed, node_keys, edge_keys, listing)


def read_graphml(source: Source, options: NetworkOptions) -> Edges:
    listing = Listing(f"{source.name} as GraphML")
    with source.parsing("GraphML"):
        root, graph = parse_xml(source)
        _list_graph(graph, None, _Keys(root, "node"), _Keys(root, "edge"), listing)
    return listing.edges(options)
