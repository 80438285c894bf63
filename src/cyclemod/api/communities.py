"""`communities`: the recommended modules alone, by the quickest way."""

from collections.abc import Hashable
from typing import Any

from cyclemod._utils.messages import warn
from cyclemod.api.public import public
from cyclemod.io.inputs import as_data
from cyclemod.methods.auto.doubts import doubts
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions


@public()
def communities(data: Any, seed: int = 0, threads: int | None = None) -> list[set[Hashable]]:
    """Find the recommended modules of a whole network, with nothing to tune.

    They are the column `module` of `cyclemod run` with the same seed. The network needs no cycle.
    A `UserWarning` says if it has no modules or too few edges to tell, or if seeds disagree.

    Parameters
    ----------
    data
        Anything that `read` takes, a `Network` or `Cycles`; or `Trajectories`.
    seed
        Seed of all random numbers.
    threads
        By default one for each core. They change no result.

    Returns
    -------
    list of sets
        A partition of all nodes, as networkx's community functions take it: the modules in the
        order of their numbers, and then each node that has no edge, alone.

    Raises
    ------
    InputError
        If the data cannot be read as a network.

    Examples
    --------
    >>> from itertools import permutations
    >>> edges = [*permutations("abcdef", 2), *permutations("vwxyz", 2), ("a", "z")]
    >>> ["".join(sorted(nodes)) for nodes in communities(edges)]
    ['abcdef', 'vwxyz']

    References
    ----------
    docs/method.md gives the rules and their reasons.
    """
    options = SearchOptions.of(seed=seed, threads=threads)
    network = as_data(data).network
    if not network.weights.nnz:
        return [{node} for node in network.nodes]
    answer = recommend(network, options)
    for doubt in doubts(answer, network):
        warn(doubt)
    return answer.as_sets(network.nodes)
