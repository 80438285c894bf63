"""Copies of a set of cycles that differ as a repeat of the sample, or of the data, would.

All use Rubin's Bayesian bootstrap, whose weights are never zero: no edge or cycle vanishes, so
every copy has the same components.
"""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import edge_sums
from cyclemod.decomposition import decompose_like
from cyclemod.errors import InputError
from cyclemod.modules.find import follow
from cyclemod.modules.matching import stays
from cyclemod.modules.modules import Modules

#: Each copy's search gets this share of the usual rounds.
_EFFORT = 0.1


def reweighted_batches(cycles: Cycles, rng: np.random.Generator) -> Cycles:
    """Give each batch of walkers, or block of time, a random share."""
    assert cycles.batches is not None
    weights = rng.exponential(size=cycles.batches.shape[0]) @ cycles.batches
    weights /= np.bincount(cycles.component, weights * cycles.lengths)[cycles.component]
    return replace(cycles, weights=weights, batches=None)


def check_data(cycles: Cycles) -> None:
    """Refuse data that says nothing of its own uncertainty."""
    if cycles.source == "sequence":
        if cycles.batches is None:
            raise InputError("the sequence is too short to cut into blocks for --bootstrap")
    elif cycles.network.kind == "rates" or (cycles.network.weights.data % 1).any():
        raise InputError("--bootstrap needs a sequence, or weights that are counts (whole numbers)")


def resampled_data(cycles: Cycles, rng: np.random.Generator) -> Cycles:
    """Resample the blocks of a sequence, or the counts of a network."""
    network, counts = cycles.network, cycles.network.weights
    if cycles.source != "sequence":
        network = replace(network, weights=with_data(counts, rng.gamma(counts.data)))
        return decompose_like(cycles, network, int(rng.integers(2**32)))
    copy = reweighted_batches(cycles, rng)
    before, after = (edge_sums(counts, c.starts, c.nodes, c.weights) for c in (cycles, copy))
    factor = np.divide(after, before, out=np.ones(len(before)), where=before > 0)
    return replace(copy, network=replace(network, weights=with_data(counts, counts.data * factor)))


def survivors(modules: Modules, copy: Cycles) -> Ints:
    """Search the copy with the same settings, and mark the nodes that keep their module."""
    search = replace(modules.used.search, threads=1, effort=_EFFORT)
    recipe = replace(modules.used, search=search, use_gap=modules.clear_gap is not False)
    try:
        return stays(modules.labels, follow(copy, recipe).labels)
    except InputError:  # The copy cannot give the number of modules that was asked for.
        return np.zeros(len(modules.labels), bool)
