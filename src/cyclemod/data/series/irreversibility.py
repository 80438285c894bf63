"""Test a sequence for an arrow of time."""

import numpy as np

from cyclemod._utils.arrays import Floats, with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import edge_sums, select
from cyclemod.data.series.counting import Counting
from cyclemod.errors import InputError

#: Enough to resolve p = 10⁻⁴, in milliseconds.
SURROGATES = 9999
#: A surrogate that falls short by no more than rounding error is as large.
_ROUNDING = 1e-9


def irreversibility_p_value(cycles: Cycles, seed: int) -> float:
    """Return the p-value of the hypothesis that a sequence looks the same when run backwards."""
    rng = np.random.default_rng(seed)
    if not cycles.is_observed or cycles.batches is None:
        raise InputError("the test of irreversibility needs a sequence of at least 32 steps")
    counts, batches = cycles.network.weights, cycles.batches
    both_ways = counts + counts.T
    both_ways.sort_indices()
    mirror = with_data(both_ways, np.arange(both_ways.nnz)).T.tocsr().data
    currents = np.empty((batches.shape[0], both_ways.nnz))
    for block, current in enumerate(currents):
        entries = slice(*batches.indptr[block : block + 2])
        listed = select(cycles.starts, cycles.nodes, batches.indices[entries].astype(np.int64))
        weights = batches.data[entries] * (cycles.component[batches.indices[entries]] == 0)
        flow = edge_sums(both_ways, *listed, weights)
        current[:] = (flow - flow[mirror]) / np.sqrt(both_ways.data)
    agreement = currents @ currents.T
    signs = rng.choice([-1.0, 1.0], (SURROGATES, len(agreement)))
    surrogates = ((signs @ agreement) * signs).sum(axis=1)
    observed = agreement.sum()
    if isinstance(counting := cycles.network.origin, Counting) and counting.lag > 1:
        observed /= _inflation(currents)
    as_large = np.count_nonzero(surrogates >= observed - _ROUNDING * np.trace(agreement))
    return (1 + int(as_large)) / (1 + SURROGATES)


def _inflation(currents: Floats) -> float:
    """Return the factor by which agreement between nearby blocks widens the sum of their currents.

    Strands close the same turn at different frames, so it can count in several blocks. Surrogates
    flip those apart, and would spread too little. The sum ends at the first distance without any.
    """
    centred = currents - currents.mean(axis=0)
    products, factor = centred @ centred.T, 1.0
    if not (total := np.trace(products)) > 0:
        return factor
    for distance in range(1, len(products) // 4):
        # Taking out the mean lowers each correlation by about one part in the number of blocks.
        correlation = np.trace(products, distance) / total + 1 / len(products)
        if correlation <= 0:
            break
        factor += 2 * correlation
    return factor
