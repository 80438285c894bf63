"""Does more of a module's flow return inside it than in random networks with the same degrees?

The whole search is repeated on each null network, and every module is held against the best
module found there. That bounds the chance of any false module (Westfall and Young's max-T).
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from cyclemod._utils.arrays import FLOOR, Floats, sum_by
from cyclemod._utils.messages import collected, warn
from cyclemod._utils.threads import Records, Repeats
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import common_label, node_sums
from cyclemod.data.kinds import data_of
from cyclemod.errors import ConvergenceError, InputError, NoCycleError
from cyclemod.measures.modules import Modules
from cyclemod.methods.find import find
from cyclemod.options import ALPHA, TITLES, SearchOptions, Threaded

#: Shares stay below this, where their divergence is finite.
_HIGHEST = 1 - 1e-12
#: A null that falls short by no more than rounding error is as good.
_ROUNDING = 1e-9


def surprise(modules: Modules) -> Floats:
    """Return how far each module's return share exceeds chance, weighted by its size.

    By chance, a cycle through a module with a share f of the flow stays inside with probability
    f^(|γ| − 1). Self-loops are left out, since they return whatever the module.
    """
    cycles, labels, count = modules.cycles, modules.labels, modules.count
    weights = cycles.weights * ((cycles.lengths > 1) & (cycles.component == 0))
    if not weights.any():
        return np.zeros(count)
    weights = weights / (weights @ cycles.lengths)
    home = common_label(cycles.starts, cycles.nodes, labels)
    inside = sum_by(home, weights * cycles.lengths, count)[:count]
    flow = modules.total(node_sums(len(labels), cycles.starts, cycles.nodes, weights))[:count]
    by_length = np.bincount(cycles.lengths, weights * cycles.lengths)
    chance = np.clip(np.polynomial.polynomial.polyval(flow, by_length[1:]), FLOOR, _HIGHEST)
    share = np.clip(inside / np.maximum(flow, FLOOR), chance, _HIGHEST)
    sizes = modules.total(1.0 * (cycles.network.components.labels == 0))[:count]
    return sizes * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))


def _best_on_null(null: Cycles, options: SearchOptions) -> float:
    """Choose the settings afresh, since a scan also fits them to the data."""
    options = replace(options, threads=1, cores=None, attach=False)
    try:
        with collected():  # What the method says of a null is no news about the data.
            return float(surprise(Modules.of(find(null, options), null)).max())
    except (InputError, ConvergenceError) as error:
        if options.modules:
            warn(f"the null could not give {options.modules} modules, so their number was free.")
            return _best_on_null(null, replace(options, modules=None))
        warn(f"the null counts against every module, since {error}.")
        return np.inf


def null_repeats(results: list[Modules], nulls: int, seed: int) -> Repeats[list[float]]:
    """Each gives the best that every method finds on one null network."""
    cycles = results[0].cycles
    if not len(cycles):
        raise NoCycleError("the test of significance rests on cycles, and the network has none")

    def best_on_null(number: int) -> list[float]:
        rng = np.random.default_rng([seed, 2, number])
        network = data_of(cycles.network).null(rng)
        if not len(network.components):
            return [0.0] * len(results)
        null = data_of(network).decomposed_like(cycles, int(rng.integers(2**32)))
        if not null.closes_in_largest:
            return [0.0] * len(results)
        return [_best_on_null(null, result.options) for result in results]

    names = ", ".join(TITLES[result.method] for result in results)
    return Repeats(f"Testing {names}", best_on_null, nulls)


def significance_of_all(
    results: list[Modules], nulls: int, run: Threaded, done: Records | None = None
) -> list[pd.DataFrame]:
    """Test several methods' answers on the same cycles, with one set of null networks."""
    maxima = np.array(null_repeats(results, nulls, run.seed).outcomes(run.threads, done))
    tables = []
    for result, best in zip(results, maxima.T, strict=True):
        as_good = best >= surprise(result)[:, None] * (1 - _ROUNDING) - _ROUNDING
        p_value = (1 + as_good.sum(axis=1)) / (1 + nulls)
        table = pd.DataFrame({"p_value": p_value, "significant": p_value <= ALPHA})
        # The test sees only the largest component.
        is_seen = result.total(1.0 * (result.network.components.labels == 0))[: result.count] > 0
        tables.append(table[is_seen].rename_axis("module"))
    return tables
