"""`communities`: the recommended answer by the quickest way, with no sample of cycles."""

from collections.abc import Hashable
from typing import Any

from cyclemod._utils.messages import warn
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.io.networks.read import read
from cyclemod.modules.methods.auto import doubts, solve
from cyclemod.modules.modules import as_sets
from cyclemod.options import SearchOptions
from cyclemod.series.trajectories import Trajectories


@contained()
def communities(data: Any, seed: int = 0, threads: int | None = None) -> list[set[Hashable]]:
    """Find the recommended modules of a whole network, with nothing to tune.

    They are the column `module` of `cyclemod run` with the same seed. The network needs no cycle.
    A `UserWarning` says if it has no modules, or if other seeds give another answer.

    Parameters
    ----------
    data
        Anything that `read` takes, a `Network` or `Cycles`; or `Trajectories`, whose weights are
        the counted steps.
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
    network = data.network if isinstance(data, Trajectories | Cycles) else read(data)
    if not network.weights.nnz:
        return [{node} for node in network.nodes]
    answer = solve(network, options)
    for doubt in doubts(answer):
        warn(doubt)
    return as_sets(network, answer.labels)
