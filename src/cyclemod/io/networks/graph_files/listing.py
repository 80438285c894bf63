"""The nodes and edges that a GraphML, GEXF or GML file lists, and the network that they make."""

import re
from dataclasses import dataclass, field
from typing import Any

from cyclemod._utils.messages import warn
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.values import attribute_weights, by_attribute
from cyclemod.options import NetworkOptions

Attributes = dict[str, Any]

#: Where writers that number their nodes keep the names, best first.
_NAMING = ("name", "_nx_name", "label")


@dataclass
class Listing:
    #: The file and its format, in words.
    title: str
    #: Whether the format's ids are never meant as names.
    ids_are_arbitrary: bool = False
    nodes: dict[str, Attributes] = field(default_factory=dict)
    ends: list[tuple[str, str]] = field(default_factory=list)
    undirected: list[bool] = field(default_factory=list)
    edge_data: list[Attributes] = field(default_factory=list)
    #: Whether any node or edge holds a graph of its own.
    is_nested: bool = False

    def add_node(self, node: str | None, data: Attributes) -> None:
        if node is None:
            raise InputError(f"node number {len(self.nodes) + 1} lacks an id")
        known = self.nodes.setdefault(node, {})
        if any(known[key] != data[key] for key in _NAMING if key in known and key in data):
            raise InputError(f"two nodes have the same id, {node!r}")
        known.update(data)

    def add_edge(
        self, source: str | None, target: str | None, data: Attributes, *, undirected: bool
    ) -> None:
        if source is None or target is None:
            raise InputError(f"edge number {len(self.ends) + 1} lacks a source or a target")
        self.ends.append((source, target))
        self.undirected.append(undirected)
        self.edge_data.append(data)

    def edges(self, options: NetworkOptions) -> Edges:
        strangers = {end: None for ends in self.ends for end in ends if end not in self.nodes}
        if strangers and self.nodes:
            warn(
                f"In {self.title}, edges name {len(strangers):,} nodes that are not declared, such "
                f"as {next(iter(strangers))!r}. They were added."
            )
        nodes: dict[str, Attributes] = self.nodes | {node: {} for node in strangers}
        place = {node: number for number, node in enumerate(nodes)}
        sources, targets = ([place[ends[side]] for ends in self.ends] for side in (0, 1))
        weights, note = attribute_weights(by_attribute(self.edge_data), len(self.ends), options)
        notes = [f"Read {self.title}; {note}"]
        if self.is_nested:
            notes.append("Its nested graphs were joined into one; each group stays as a node.")
        names = list(nodes)
        if key := self._naming_attribute(nodes):
            names = [str(data[key]) for data in nodes.values()]
            notes.append(f"Nodes are named by their attribute {key!r}.")
        return Edges(names, sources, targets, weights, notes, self.undirected, list(nodes.values()))

    def _naming_attribute(self, nodes: dict[str, Attributes]) -> str | None:
        """Return the attribute that holds the names, if the ids are only numbers."""
        # yEd numbers the nodes of a group n3::n0, n3::n1 and so on.
        numbered = all(re.fullmatch(r"n?\d+(::n\d+)*", node) for node in nodes)
        if not (numbered or self.ids_are_arbitrary):
            return None
        doubts = []
        for key in _NAMING:
            labels = [str(data.get(key, "")) for data in nodes.values()]
            if labels == list(nodes):
                return None
            if all(labels) and len(set(labels)) == len(labels):
                return key
            if any(labels):
                doubts.append(f"{key!r} {'repeats' if all(labels) else 'is missing for some'}")
        if doubts:
            warn(f"In {self.title}, nodes are named by their ids, as the attribute {doubts[0]}.")
        return None
