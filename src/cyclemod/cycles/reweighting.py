"""Rubin's Bayesian bootstrap, which makes every resampled copy.

Each independent part of the data gets a random share. No share is zero, so no edge vanishes, and
every copy has the same strong components.
"""

from collections.abc import Sequence

import numpy as np

from cyclemod._utils.arrays import Floats, Mask, Sparse
from cyclemod.cycles.cycles import Cycles

#: Nodes on all cycles of a sample, from which half of it still covers the network.
_MANY_ENTRIES = 10**6


def random_shares(rng: np.random.Generator, parts: int | Floats) -> Floats:
    """Return a share with mean 1 for each of so many parts. A count gets the sum of as many."""
    return rng.exponential(size=parts) if isinstance(parts, int) else rng.gamma(parts)


def reweighted_blocks(blocks: Sequence[Sparse], rng: np.random.Generator) -> tuple[Sparse, ...]:
    """Take the counts of each block of time as one part."""
    shares = random_shares(rng, len(blocks)).tolist()
    return tuple(block * share for block, share in zip(blocks, shares, strict=True))


def reweighted_batches(
    cycles: Cycles, rng: np.random.Generator, kept: Mask | None = None
) -> Cycles:
    """Take each batch of walkers, or block of time, as one part, in the components `kept`."""
    assert cycles.batches is not None
    count = int(cycles.batches.shape[0])
    # A random half varies as much as random shares do, and has half of the rare cycles to search.
    by_half = cycles.source == "sample" and len(cycles.nodes) > _MANY_ENTRIES
    shares = rng.permutation(count) % 2 if by_half else random_shares(rng, count)
    weights = (shares @ cycles.batches) * (1 if kept is None else kept[cycles.component])
    totals = np.bincount(cycles.component, weights * cycles.lengths)
    chosen = np.flatnonzero(weights)
    return cycles.only(chosen, weights[chosen] / totals[cycles.component[chosen]])
