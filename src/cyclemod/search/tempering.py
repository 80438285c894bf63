"""The weights by which partitions are sought and judged."""

import numpy as np

from cyclemod._utils.arrays import Sparse, rows_of, with_data, without_diagonal
from cyclemod.cycles.network import Network


def traffic(network: Network) -> Sparse:
    """Return the weights. A fast reaction is not a busy one, so rates count by their flux."""
    weights = network.weights
    if network.kind != "rates" or not len(network.components):
        return weights
    pi = network.walk.pi  # It is 0 on no cycle, and such a node counts as the rarest.
    return with_data(weights, weights.data * np.maximum(pi, pi[pi > 0].min())[rows_of(weights)])


def tempered(weights: Sparse) -> Sparse:
    """Return the roots of the weights, without self-loops. Else a few heavy edges decide all."""
    edges = without_diagonal(weights)
    return with_data(edges, np.sqrt(edges.data))
