"""Partitions that are in memory, as this and other libraries hold them."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod._utils.messages import warn
from cyclemod.cycles.network import Names, Network, name_array
from cyclemod.errors import InputError
from cyclemod.io.names import positions_among
from cyclemod.io.networks.objects import is_from, vertex_names

#: Node → module, one collection of nodes for each module, or a clustering of igraph's.
Grouping: TypeAlias = Mapping[Any, Any] | pd.Series | Iterable[Collection[Hashable]]


def as_labels(
    network: Network, partition: Grouping, *, warn_only: bool = False
) -> tuple[Ints, Names]:
    """Return a module number for each node, or -1, and the modules' own names.

    A name that is no node's is refused, or with `warn_only` left out.
    """
    pairs = _pairs(partition)
    nodes = positions(network, [node for node, _ in pairs], warn_only=warn_only)
    codes, names = pd.factorize(name_array([module for _, module in pairs])[nodes >= 0])
    if not len(names):
        raise InputError("the partition assigns no node to a module")
    labels = np.full(len(network), -1)
    labels[nodes[nodes >= 0]] = codes
    return labels, names


def positions(network: Network, nodes: list[Hashable], *, warn_only: bool = False) -> Ints:
    """Return each node's position in the network, or with `warn_only` -1 if it has none."""
    found = np.array(positions_among(network.nodes, nodes), np.int64)
    if strangers := [nodes[k] for k in np.flatnonzero(found < 0)]:
        if len(strangers) == len(nodes):
            raise InputError(
                f"the partition names no node of the network: it has {strangers[0]!r}, and the "
                f"network {network.nodes[0]!r}"
            )
        if not warn_only:
            raise InputError(f"the network has no node {strangers[0]!r}")
        warn(f"{len(strangers):,} names in the partition, such as {strangers[0]!r}, are no node's.")
    if len(repeated := np.flatnonzero(np.bincount(found[found >= 0]) > 1)):
        raise InputError(f"the node {network.nodes[repeated[0]]!r} is listed more than once")
    return found


def _pairs(partition: Any) -> list[tuple[Hashable, Any]]:
    if isinstance(partition, Mapping | pd.Series):
        return list(partition.items())
    if is_from("igraph", partition):
        partition = _named_groups(partition)
    groups: list[Any] = list(partition) if isinstance(partition, Iterable) else [None]
    if any(isinstance(group, str) or not isinstance(group, Collection) for group in groups):
        raise InputError("give a partition as a mapping from node to module, or as sets of nodes")
    return [(node, number) for number, group in enumerate(groups) for node in group]


def _named_groups(clustering: Any) -> list[list[Hashable]]:
    """igraph's clusterings hold the positions of vertices, and their graph holds the names."""
    if hasattr(clustering, "as_clustering"):  # A dendrogram, which knows its best cut.
        clustering = clustering.as_clustering()
    if not hasattr(clustering, "graph"):
        raise InputError(
            f"igraph's {type(clustering).__name__} does not tell which nodes it means; pass a "
            "VertexClustering, which knows its graph"
        )
    names = vertex_names(clustering.graph)
    return [[names[vertex] for vertex in group] for group in clustering]
