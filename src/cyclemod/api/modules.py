"""`find_modules` and `score`."""

import pandas as pd

from cyclemod._utils.messages import warn
from cyclemod.api.public import public, takes
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.io.nodes.partitions import Grouping
from cyclemod.measures.given import Score, score_of
from cyclemod.measures.modules import Modules
from cyclemod.methods.auto.doubts import doubts
from cyclemod.methods.find import find
from cyclemod.options import SearchOptions


@takes(SearchOptions)
def find_modules(cycles: Cycles, options: SearchOptions) -> Modules:
    """Find the recommended modules, or those of another method in each strong component.

    Q̄ = Σ_m Σ_{x,y ∈ m} (I_xy − R π_x π_y), and Q is the same with the flow F for I. A scale L
    weights each cycle by exp(−|γ| / L). Give `cores` as sets of nodes, or as a mapping to cores.

    Parameters
    ----------
    cycles
        The result of `decompose`.

    Returns
    -------
    Modules
        Each node's module, and the scores of the partition.

    Raises
    ------
    InputError
        If the method cannot give that many modules, or the cores do not fit the network.
    ConvergenceError
        If the eigenvalues or the affiliations cannot be solved.

    Examples
    --------
    >>> import cyclemod
    >>> edges = [("a", "b", 9), ("b", "a", 9), ("c", "d", 5), ("d", "c", 5), ("a", "c", 1)]
    >>> cycles = cyclemod.decompose([*edges, ("c", "a", 1)], steps=10**5, seed=1)
    >>> [sorted(nodes) for nodes in find_modules(cycles, "qbar").communities()]
    [['a', 'b'], ['c', 'd']]

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    Traag, Waltman and van Eck, Sci. Rep. 9, 2019.
    """
    if not isinstance(cycles, Cycles):
        raise InputError(f"pass the result of decompose, not a {type(cycles).__name__}")
    found = find(cycles, options)
    for doubt in doubts(found, cycles.network):
        warn(doubt)
    return Modules.of(found, cycles)


@public()
def score(cycles: Cycles, partition: Grouping | pd.DataFrame) -> Score:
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
    return score_of(cycles, partition)
