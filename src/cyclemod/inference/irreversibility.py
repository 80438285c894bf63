"""Test a sequence for an arrow of time."""

import numpy as np

from cyclemod._utils.arrays import with_data
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import edge_sums, select
from cyclemod.errors import InputError, check_integer

SURROGATES = 9999


@contained()
def irreversibility(cycles: Cycles, *, seed: int = 0) -> float:
    """Return the p-value of the hypothesis that a sequence looks the same when run backwards.

    A reversible surrogate runs each of the 32 blocks of time forwards or backwards at random, so
    no Markov property is assumed. The statistic is Σ (net count)² / (total count) over pairs of
    states, from closed cycles.
    """
    check_integer("seed", seed, 0)
    if cycles.source != "sequence" or cycles.batches is None:
        raise InputError("the test of irreversibility needs a sequence of at least 32 steps")
    counts, batches = cycles.network.weights, cycles.batches
    both_ways = counts + counts.T
    both_ways.sort_indices()
    mirror = with_data(both_ways, np.arange(both_ways.nnz)).T.tocsr().data
    currents = np.empty((batches.shape[0], both_ways.nnz))
    for block, current in enumerate(currents):
        own = slice(*batches.indptr[block : block + 2])
        listed = select(cycles.starts, cycles.nodes, batches.indices[own].astype(np.int64))
        weights = batches.data[own] * (cycles.component[batches.indices[own]] == 0)
        flow = edge_sums(both_ways, *listed, weights)
        current[:] = (flow - flow[mirror]) / np.sqrt(both_ways.data)
    agreement = currents @ currents.T
    signs = np.random.default_rng(seed).choice([-1.0, 1.0], (SURROGATES, len(agreement)))
    surrogates = ((signs @ agreement) * signs).sum(axis=1)
    as_large = np.count_nonzero(surrogates >= agreement.sum() - 1e-9 * np.trace(agreement))
    return (1 + as_large) / (1 + SURROGATES)
