"""How often each node's module survives a resampling of the walkers."""

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Mask, look_up
from cyclemod._utils.threads import Repeats
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.reweighting import reweighted_batches
from cyclemod.errors import InputError
from cyclemod.measures.modules import Modules
from cyclemod.measures.resampling.replicates import stability_column, stability_columns, survivors
from cyclemod.options import Threaded

#: The command's resamplings, by the most nodes on all cycles. They cost about one more analysis.
_AFFORDABLE = {10**6: 20, 3 * 10**6: 10, 3 * 10**7: 6}
#: The search of a side component costs as much as so many of those nodes.
_COST_OF_COMPONENT = 30_000
#: In a large network that has no modules, so few are enough to show that nodes do not stay.
_FOR_NOISE = 2
#: A relative error below this is that of a weight that was solved, and not sampled.
_CONSTANT = 1e-8


def affordable_resamples(cycles: Cycles, *, has_modules: bool) -> int:
    if cycles.batches is None:
        return 0
    cost = len(cycles.nodes) + _COST_OF_COMPONENT * np.count_nonzero(_is_sampled(cycles)[1:])
    count = next((count for most, count in _AFFORDABLE.items() if cost <= most), 0)
    return count if has_modules or cost <= min(_AFFORDABLE) else min(count, _FOR_NOISE)


def _is_sampled(cycles: Cycles) -> Mask:
    """Mark the largest component, and those whose weights differ between batches."""
    varies = ~(cycles.stderr <= _CONSTANT * cycles.weights)
    is_sampled = np.bincount(cycles.component, varies, len(cycles.network.components)) > 0
    is_sampled[0] = True
    return is_sampled


def own_stability(modules: Modules) -> pd.Series:
    """Return what the method itself measured as it chose."""
    assert modules.stability is not None
    return stability_column(modules, modules.stability)


def stability_of_all(results: list[Modules], resamples: int, run: Threaded) -> list[pd.Series]:
    cycles = results[0].cycles
    if cycles.batches is None:
        raise InputError(f"these cycles ({cycles.source}) have no batches of walkers to resample")

    is_sampled = _is_sampled(cycles)
    is_certain = look_up(is_sampled, cycles.network.components.labels, True) == 0

    def search_again(number: int) -> list[Ints]:
        copy = reweighted_batches(cycles, np.random.default_rng([run.seed, 3, number]), is_sampled)
        return [survivors(result, copy) | is_certain for result in results]

    kept = Repeats("Resampling the walkers", search_again, resamples).outcomes(run.threads)
    return stability_columns(results, kept)
