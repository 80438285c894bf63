"""Partitions that users bring, and their scores."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Sparse, indicator, row_argmax
from cyclemod._utils.process import contained
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.modules.scores import crisp_qbar, fuzzy_qbar, modularity, return_shares
from cyclemod.network import Names, Network, name_array

#: Node → module, or one collection of nodes for each module.
Partition: TypeAlias = Mapping[Any, Any] | pd.Series | Iterable[Collection[Hashable]]
#: Affiliations that were saved in single precision may exceed 1 by this much.
_ROUNDED = 1e-6


@dataclass(frozen=True)
class Score:
    """How good a partition is: Q̄ and Q on the largest component, and return shares on all."""

    qbar: float
    q: float
    #: By the partition's own module names. Fuzzy nodes count for their main module.
    return_share: dict[Hashable, float]


def _positions(network: Network, nodes: Iterable[Hashable]) -> Ints:
    try:
        positions = np.array([network.index[node] for node in nodes], dtype=np.int64)
    except KeyError as error:
        raise InputError(f"the network has no node {error.args[0]!r}") from None
    repeated = np.flatnonzero(np.bincount(positions) > 1)
    if len(repeated):
        raise InputError(f"the node {network.nodes[repeated[0]]!r} is listed more than once")
    return positions


def as_labels(network: Network, partition: Partition) -> tuple[Ints, Names]:
    """Return a module number for each node, or -1, and the modules' own names."""
    if isinstance(partition, Mapping | pd.Series):
        pairs = list(partition.items())
    else:
        groups = list(partition)
        if any(isinstance(group, str) or not isinstance(group, Collection) for group in groups):
            raise InputError(
                "give a partition as a mapping from node to module, or as sets of nodes"
            )
        pairs = [(node, number) for number, group in enumerate(groups) for node in group]
    codes, names = pd.factorize(name_array([module for _, module in pairs]))
    if not len(names):
        raise InputError("the partition assigns no node to a module")
    labels = np.full(len(network), -1)
    labels[_positions(network, (node for node, _ in pairs))] = codes
    return labels, names


def _as_affiliations(network: Network, table: pd.DataFrame) -> Sparse:
    values = np.zeros((len(network), table.shape[1]))
    values[_positions(network, table.index)] = table.to_numpy(float)
    if not ((values >= 0).all() and (values.sum(axis=1) <= 1 + _ROUNDED).all()):
        raise InputError("affiliations must be non-negative, and sum to at most 1 for each node")
    return Sparse(values)


@contained()
def score(cycles: Cycles, partition: Partition | pd.DataFrame) -> Score:
    """Score any partition.

    Our Q is not networkx's `modularity`. That takes the weights as given, on all nodes; ours takes
    the steady flow of the walk, on the largest strong component. They agree on a strongly
    connected network in which each node sends what it receives, as in an undirected one.

    Parameters
    ----------
    cycles
        The result of `decompose`.
    partition
        A mapping from node to module, sets of nodes, or a DataFrame of affiliations with a row
        for each node and a column for each module. Nodes that it leaves out are in no module.

    Returns
    -------
    Score
        Its `qbar` and `q`, and the `return_share` of each module, in whichever component.

    Raises
    ------
    InputError
        If a node is unknown or listed twice, or affiliations are negative or sum to over 1.

    Examples
    --------
    >>> import cyclemod
    >>> score(cyclemod.decompose([("a", "b"), ("b", "a")]), [{"a"}, {"b"}])
    Score(qbar=0.0, q=-0.5, return_share={0: 0.0, 1: 0.0})

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    """
    network, graph = cycles.network, CommunicationGraph.of(cycles)
    if isinstance(partition, pd.DataFrame):
        affiliations, names = _as_affiliations(network, partition), partition.columns
        labels, qbar = row_argmax(affiliations), fuzzy_qbar(graph, affiliations[graph.members])
    else:
        labels, names = as_labels(network, partition)
        affiliations, qbar = indicator(labels), crisp_qbar(graph, labels[graph.members])[0]
    q = modularity(network.walk.block(0), affiliations[network.components.members(0)])
    shares = return_shares(cycles, labels, len(names))
    return Score(qbar, q, dict(zip(names, shares.tolist(), strict=True)))
