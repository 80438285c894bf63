"""The communication graph as a dense matrix, by which two samples are compared."""

import numpy as np

from common.arrays import Floats
from cyclemod import CommunicationGraph, Cycles


def communication_matrix(cycles: Cycles) -> Floats:
    """Return I with a row for every node of the network, met or not."""
    graph, size = CommunicationGraph.of(cycles), len(cycles.network)
    matrix, met = np.zeros((size, size)), [cycles.network.index[node] for node in graph.nodes]
    matrix[np.ix_(met, met)] = graph @ np.eye(len(graph))
    return matrix
