"""The exact cycles of the paper's graphs, and their walks."""

import pandas as pd

from common.arrays import Floats
from cyclemod import Cycles, Network, decompose
from cyclemod.datasets import network_of

#: Enough to list every cycle of the barbell and the wheel, and the heaviest of the rest.
_LISTED_CYCLES = 10


def exact(network: Network) -> Cycles:
    return decompose(network, method="exact")


def transition_matrix(network: Network) -> Floats:
    weights = network.weights.toarray()
    return weights / weights.sum(axis=1, keepdims=True)


def irregular() -> Network:
    """Five nodes with more cycles than nodes, some of which can be run both ways."""
    edges = [(0, 1, 5), (1, 2, 4), (2, 0, 3), (1, 0, 1), (2, 3, 2), (3, 4, 6), (4, 2, 2)]
    return network_of([*edges, (4, 0, 1), (3, 1, 2), (0, 3, 1), (4, 3, 3), (2, 1, 1)])


def heaviest_cycles(cycles: Cycles, graph: str) -> pd.DataFrame:
    table = cycles.to_frame(_LISTED_CYCLES)
    nodes = table["nodes"].map(" ".join)
    return pd.DataFrame({"graph": graph, "weight": table["weight"], "nodes": nodes})
