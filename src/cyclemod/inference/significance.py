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
from cyclemod._utils.process import contained
from cyclemod._utils.threads import Records, Repeats
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import common_label, node_sums
from cyclemod.decomposition import decompose_like
from cyclemod.errors import ConvergenceError, InputError, NoCycleError
from cyclemod.inference.nulls import rewired
from cyclemod.modules.find import apply, choose
from cyclemod.modules.modules import Modules
from cyclemod.options import NULLS, TITLES, SearchOptions, Threaded, UncertaintyOptions

#: The customary level of a test.
ALPHA = 0.05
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


@contained()
def significance(
    modules: Modules, *, nulls: int = NULLS, seed: int = 0, threads: int | None = None
) -> pd.DataFrame:
    """Test whether more of each module's flow returns inside it than by chance.

    Parameters
    ----------
    modules
        The result of `find_modules`.
    nulls
        Random networks, each of which costs one more analysis. They keep every node's numbers of
        outgoing, incoming and mutual edges. It takes 19 to reach p = 0.05.
    seed, threads
        As in `find_modules`.

    Returns
    -------
    pandas.DataFrame
        For each module of the largest component its `p_value`, corrected for their number, and
        whether it is `significant`, at p ≤ 0.05.

    Raises
    ------
    InputError
        If `nulls` is not a positive whole number.

    Examples
    --------
    >>> import cyclemod
    >>> ring = cyclemod.find_modules(cyclemod.decompose([(0, 1), (1, 2), (2, 0)]))
    >>> significance(ring, nulls=3)["p_value"].tolist()
    [1.0]

    References
    ----------
    The correction is Westfall and Young's max-T; see docs/uncertainty.md.
    """
    options = UncertaintyOptions.of(nulls=nulls, seed=seed, threads=threads)
    return significance_of_all([modules], options.nulls or 0, options)[0]


def _best_on_null(null: Cycles, options: SearchOptions) -> float:
    """Choose the settings afresh, since a scan also fits them to the data."""
    options = replace(options, threads=1, cores=None, attach=False)
    try:
        with collected():  # What the method says of a null is no news about the data.
            return float(surprise(apply(null, choose(null, options))).max())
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
        network = rewired(cycles.network, rng)
        if not len(network.components):
            return [0.0] * len(results)
        null = decompose_like(cycles, network, int(rng.integers(2**32)))
        if not null.closes_in_largest:
            return [0.0] * len(results)
        return [_best_on_null(null, result.choice.options) for result in results]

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
        if result.is_whole:  # The test sees only the largest component.
            table = table[result.total(1.0 * (result.network.components.labels == 0)) > 0]
        tables.append(table.rename_axis("module"))
    return tables
