"""Pair the modules of two partitions of the same nodes."""

import numpy as np
from scipy.sparse import eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.special import entr

from cyclemod._utils.arrays import Ints, Mask, Sparse, indicator, look_up


def shared_nodes(first: Ints, second: Ints) -> Sparse:
    """Return how many nodes each module of `first` shares with each of `second`."""
    return Sparse(indicator(first).T @ indicator(second))


def match_modules(first: Ints, second: Ints) -> Ints:
    """Return the partner of each module of `first`, or -1, so that the most nodes stay."""
    shared = shared_nodes(first, second)
    count, others = shared.shape
    shared.data += 1
    # A column for each module stands for having no partner, and is worth one, as no node is.
    options = Sparse(hstack([shared, eye_array(count)]))
    partners = min_weight_full_bipartite_matching(options, maximize=True)[1]
    return np.where(partners < others, partners, -1)


def stays(first: Ints, second: Ints) -> Mask:
    """Say which nodes lie in the partner of their first module."""
    return (look_up(match_modules(first, second), first) == second) & (second >= 0)


def agreement(first: Ints, second: Ints) -> float:
    """Return the adjusted mutual information, with chance taken from one shuffle of the nodes."""

    def entropy(counts: Ints) -> float:
        return float(entr(counts / len(first)).sum())

    apart = entropy(np.bincount(first)) + entropy(np.bincount(second))
    shared, by_chance = (
        apart - entropy(shared_nodes(first, other).data)
        for other in (second, np.random.default_rng(0).permutation(second))
    )
    alike = np.isclose(2 * shared, apart)
    return 1.0 if alike else (shared - by_chance) / (apart / 2 - by_chance)
