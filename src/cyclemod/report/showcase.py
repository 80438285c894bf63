"""The cycles that are worth showing."""

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, order_by, significant, without_diagonal
from cyclemod.cycles.cycles import Cycles

#: A cycle that fewer batches of a sample have seen may be there by chance.
_FEWEST_SIGHTINGS = 3


def is_repeated(cycles: Cycles) -> Mask:
    """Mark the cycles that were computed, or else seen several times."""
    if cycles.batches_seen is not None:
        return cycles.batches_seen >= _FEWEST_SIGHTINGS
    if cycles.steps:
        return cycles.weights * cycles.steps >= _FEWEST_SIGHTINGS
    return cycles.weights > 0


def showcase(cycles: Cycles) -> Ints:
    """Return the cycles that inform, best first.

    A self-loop says nothing, and nor does a shuttle to a node with one neighbour, which has no
    other way back. Other shuttles come after the round trips. Each kind is ranked by the flow that
    it carries, weight times length, so that a long ring does not lose to its own shortcuts.
    """
    if not len(cycles):
        return np.empty(0, np.int64)
    network, lengths = cycles.network, cycles.lengths
    links = without_diagonal(network.shares)
    is_leaf = np.diff((links + links.T).indptr) == 1
    chosen = np.flatnonzero((lengths > 1) & is_repeated(cycles))
    firsts = cycles.starts[chosen]  # Only a shuttle can pass a leaf.
    chosen = chosen[~(is_leaf[cycles.nodes[firsts]] | is_leaf[cycles.nodes[firsts + 1]])]
    of_components = network.components.total(network.shares.sum(axis=1))
    carried = cycles.weights[chosen] * lengths[chosen] * of_components[cycles.component[chosen]]
    return chosen[order_by(lengths[chosen] == 2, -significant(carried))]
