"""Does flow return inside a module, or only pass through?"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Ints, Sparse, rows_of
from cyclemod.network import Network


def kinds(network: Network, labels: Ints) -> NDArray[np.str_]:
    """Return "returning", "one-way" or "undecided" for each label from 0 to the largest."""
    count = int(labels.max()) + 1
    sources, targets = rows_of(network.weights), network.weights.indices
    inside = (labels[sources] == labels[targets]) & (labels[sources] >= 0) & (sources != targets)
    sources, targets, weights = sources[inside], targets[inside], network.weights.data[inside]
    graph = Sparse((weights, (sources, targets)), shape=network.weights.shape)
    strong = connected_components(graph, connection="strong")[1]
    module = labels[sources]
    cyclic = np.bincount(module, weights * (strong[sources] == strong[targets]), count)
    verdicts = np.where(2 * cyclic > np.bincount(module, weights, count), "returning", "one-way")
    return np.where(np.bincount(module, minlength=count) < 3, "undecided", verdicts)
