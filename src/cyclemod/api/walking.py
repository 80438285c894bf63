"""`simulate`: one trajectory of the random walk."""

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod.api.public import public
from cyclemod.cycles import erasure
from cyclemod.cycles.network import Network
from cyclemod.options import SamplingOptions


@public()
def simulate(network: Network, steps: int, seed: int = 0) -> Ints:
    """Walk at random on the largest strong component, from a node drawn from the steady state.

    Parameters
    ----------
    network
        The result of `read`.
    steps
        The number of steps. With rates, each step is one jump.
    seed
        With the same seed, `decompose(method="trajectory")` erases the loops of this very walk.

    Returns
    -------
    numpy.ndarray
        The steps + 1 nodes, as positions in `network.nodes`.

    Raises
    ------
    InputError
        If the network has no cycle.

    Examples
    --------
    >>> import cyclemod
    >>> np.bincount(simulate(cyclemod.read([("a", "b"), ("b", "c"), ("c", "a")]), 5)).tolist()
    [2, 2, 2]

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    """
    options = SamplingOptions.of(steps=steps, seed=seed)
    return np.concatenate(list(erasure.simulate(network, options.steps or 0, options.seed)))
