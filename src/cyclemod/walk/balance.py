"""How well the weights themselves fit the steady walk on the largest component."""

import numpy as np

from cyclemod._utils.arrays import Floats, Sparse, rows_of
from cyclemod.walk.steady import Walk, transition_matrix


def imbalance(weights: Sparse, walk: Walk) -> Floats:
    """Return each node's inflow less its outflow, as shares of the component's total weight."""
    largest = walk.components.labels == 0
    inside = largest[rows_of(weights)] & largest[weights.indices]
    shares = inside * weights.data / weights.data[inside].max()
    received, sent = (
        np.bincount(ends, shares, minlength=len(largest))
        for ends in (weights.indices, rows_of(weights))
    )
    return (received - sent) / shares.sum()


def leak(weights: Sparse, walk: Walk) -> float:
    """Return the share of steps that would leave the component, were its exits not cut."""
    largest, sources = walk.components.labels == 0, rows_of(weights)
    leaving = largest[sources] & ~largest[weights.indices]
    if not leaving.any():
        return 0.0
    return float(walk.visits[sources[leaving]] @ transition_matrix(weights).data[leaving])
