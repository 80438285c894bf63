"""The scores of partitions that users bring."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Sparse, indicator, row_argmax
from cyclemod._utils.process import contained
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.io.nodes.partitions import Partition, as_labels, positions
from cyclemod.modules.scores import crisp_qbar, fuzzy_qbar, modularity, return_shares
from cyclemod.network import Network

#: Affiliations that were saved in single precision may exceed 1 by this much.
_ROUNDED = 1e-6


@dataclass(frozen=True)
class Score:
    """How good a partition is: Q̄ and Q on the largest component, and return shares on all."""

    qbar: float
    q: float
    #: By the partition's own module names. Fuzzy nodes count for their main module.
    return_share: dict[Hashable, float]


def _as_affiliations(network: Network, table: pd.DataFrame) -> Sparse:
    values = np.zeros((len(network), table.shape[1]))
    values[positions(network, list(table.index))] = table.to_numpy(float)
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
        A mapping from node to module, sets of nodes, a clustering of igraph's, or a DataFrame of
        affiliations with a row for each node and a column for each module. Nodes that it leaves
        out are in no module.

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
