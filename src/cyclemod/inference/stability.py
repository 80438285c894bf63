"""How often each node's module survives a resampling of the walkers."""

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod._utils.process import contained
from cyclemod._utils.threads import repeat
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError, check_integer
from cyclemod.inference.replicates import reweighted_batches, survivors
from cyclemod.modules.modules import Modules


def affordable_resamples(cycles: Cycles) -> int:
    """Return the command's default, which keeps resampling about as dear as the analysis."""
    entries = len(cycles.nodes)
    if cycles.batches is None or entries > 3 * 10**7:
        return 0
    return 20 if entries <= 10**6 else 10 if entries <= 3 * 10**6 else 6


@contained()
def stability(
    modules: Modules, *, resamples: int = 20, seed: int = 0, threads: int | None = None
) -> pd.Series:
    """Return, for each node, the share of resampled searches in which it keeps its module.

    This is the error of the sample and of the search. For the data's own, see `bootstrap`.
    """
    return stability_of_all([modules], resamples, seed, threads)[0]


def stability_of_all(
    results: list[Modules], resamples: int, seed: int, threads: int | None
) -> list[pd.Series]:
    check_integer("the number of resamples", resamples, 1)
    check_integer("seed", seed, 0)
    cycles = results[0].cycles
    if cycles.batches is None:
        raise InputError(f"these cycles ({cycles.source}) have no batches of walkers to resample")

    def search_again(number: int) -> list[Ints]:
        copy = reweighted_batches(cycles, np.random.default_rng([seed, 3, number]))
        return [survivors(result, copy) for result in results]

    kept = np.mean(repeat("Resampling the walkers", search_again, int(resamples), threads), axis=0)
    return [by_node(result, shares) for result, shares in zip(results, kept, strict=True)]


def by_node(modules: Modules, shares: Ints) -> pd.Series:
    known = np.where(modules.labels < 0, np.nan, shares)
    return pd.Series(known, modules.network.labels, name="stability")
