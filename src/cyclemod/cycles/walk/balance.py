"""How well the weights themselves fit the steady walk on the largest component."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, rows_of, throughput, with_data
from cyclemod.cycles.walk.steady import Walk, transition_matrix

#: A node is part of a trap if the walk gives it this many times its share of the weights.
_PILED_UP = 5
#: Probabilities that were written with a few decimals add up to 1 within this.
_ROUNDED_SUM = 0.01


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


def _observed(weights: Sparse, walk: Walk) -> Sparse:
    """Return the component's weights, as shares of their total."""
    block = walk.components.block(walk.components.inside(weights), 0)
    scaled = block.data / block.data.max()
    return with_data(block, scaled / scaled.sum())


def displaced(weights: Sparse, walk: Walk) -> float:
    """Return the share of the weight that the steady flow puts on other edges."""
    return float(abs(walk.block(0) - _observed(weights, walk)).sum() / 2)


def trap(weights: Sparse, walk: Walk) -> tuple[Ints, float, float]:
    """Return the nodes where the flow piles up, busiest first, and their flow and weight."""
    members, observed = walk.components.members(0), _observed(weights, walk)
    steady, weight_share = walk.visits[members], throughput(observed)
    piled = np.flatnonzero(steady > _PILED_UP * weight_share)
    piled = piled[np.argsort(-steady[piled], kind="stable")]
    return members[piled], float(steady[piled].sum()), float(weight_share[piled].sum())


def are_probabilities(weights: Sparse) -> bool:
    """Say whether the weights are a transition matrix, whose steady flow is meant to differ."""
    if weights.max() > 1:
        return False
    sums = weights.sum(axis=1)
    return bool(np.allclose(sums[sums > 0], 1, atol=_ROUNDED_SUM))


def leak(weights: Sparse, walk: Walk) -> float:
    """Return the share of steps that would leave the component, were its exits not cut."""
    largest, sources = walk.components.labels == 0, rows_of(weights)
    leaving = largest[sources] & ~largest[weights.indices]
    if not leaving.any():
        return 0.0
    return float(walk.visits[sources[leaving]] @ transition_matrix(weights).data[leaving])
