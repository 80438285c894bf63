"""The data's own uncertainty: intervals and node stability from resampled data."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod._utils.process import contained
from cyclemod._utils.threads import Records, Repeats
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import MIN_BATCHES_SEEN, Cycles
from cyclemod.cycles.entropy import entropy_production
from cyclemod.cycles.sampling.kernels import name_cycles
from cyclemod.errors import ConvergenceError
from cyclemod.inference.replicates import check_data, resampled_data, stability_columns, survivors
from cyclemod.modules.modules import Modules
from cyclemod.options import Threaded, UncertaintyOptions

#: The heaviest cycles and the leading eigenvalues that get an interval.
CYCLES, EIGENVALUES = 100, 10
#: The upper end of a 95% interval.
_QUANTILE = 0.975

Key = tuple[str, str | None, int | None]
#: The figures of one resampling, unless it failed, and for each method the nodes that stayed.
Replicate = tuple[dict[Key, float] | None, list[Ints]]


@dataclass(frozen=True, eq=False)
class Bootstrap:
    #: quantity, method, index, estimate, stderr, low and high. `index` is a module, a row of
    #: `Cycles.to_frame` or the place of an eigenvalue, from 0. The partition is held fixed.
    intervals: pd.DataFrame
    #: For each node, the share of replicates in which it keeps its module.
    stability: pd.Series


@contained()
def bootstrap(
    modules: Modules, *, replicates: int = 100, seed: int = 0, threads: int | None = None
) -> Bootstrap:
    """Measure the data's own error, by resampling a sequence's 32 blocks or a network's counts.

    A block must be longer than the slowest process. Counts are taken to be independent events.

    Parameters
    ----------
    modules
        The result of `find_modules`.
    replicates
        The number of resamplings, each of which costs one more search.
    seed, threads
        As in `find_modules`.

    Returns
    -------
    Bootstrap
        Its `intervals` are 95% intervals, and its `stability` is each node's.

    Raises
    ------
    InputError
        If the weights are not counts, or the sequence has fewer than 32 steps.

    Examples
    --------
    >>> import cyclemod
    >>> cycles = cyclemod.decompose([(0, 0, 70), (0, 1, 30), (1, 0, 30)], method="exact")
    >>> list(bootstrap(cyclemod.find_modules(cycles), replicates=5).intervals)
    ['quantity', 'method', 'index', 'estimate', 'stderr', 'low', 'high']

    References
    ----------
    The weights are Rubin's Bayesian bootstrap; see docs/uncertainty.md.
    """
    options = UncertaintyOptions.of(bootstrap=replicates, seed=seed, threads=threads)
    intervals, (stability,) = bootstrap_all([modules], options.bootstrap, options)
    return Bootstrap(intervals, stability)


def bootstrap_repeats(results: list[Modules], replicates: int, seed: int) -> Repeats[Replicate]:
    cycles = results[0].cycles
    check_data(cycles)
    measure = partial(_figures, results, _followed_cycles(cycles))

    def replicate(number: int) -> Replicate:
        try:
            copy = resampled_data(cycles, np.random.default_rng([seed, 4, number]))
            figures = measure(copy)
        except ConvergenceError as error:
            warn(f"the intervals lack a resampling, and no node is stable in it, since {error}.")
            return None, [np.zeros(len(result.labels), bool) for result in results]
        return figures, [survivors(result, copy) for result in results]

    return Repeats("Resampling the data", replicate, replicates)


def bootstrap_all(
    results: list[Modules], replicates: int, run: Threaded, done: Records | None = None
) -> tuple[pd.DataFrame, list[pd.Series]]:
    cycles, repeats = results[0].cycles, bootstrap_repeats(results, replicates, run.seed)
    estimates = _figures(results, _followed_cycles(cycles), cycles)
    measured, kept = zip(*repeats.outcomes(run.threads, done), strict=True)
    copies = [figures for figures in measured if figures is not None]
    return _intervals(estimates, copies, cycles), stability_columns(results, kept)


def _intervals(
    estimates: dict[Key, float], copies: list[dict[Key, float]], cycles: Cycles
) -> pd.DataFrame:
    """Leave out the quantities that are infinite, or that failed on the data or on a copy."""
    table = pd.DataFrame(list(estimates), columns=["quantity", "method", "index"])
    table = table.astype({"index": "Int64"}).assign(estimate=list(estimates.values()))
    if len(copies) < 2:
        warn("too few resamplings are left for any interval.")
        return table.iloc[:0].assign(stderr=np.nan, low=np.nan, high=np.nan)
    values = np.array([[figures.get(key, 0.0) for key in estimates] for figures in copies])
    known = np.isfinite(table["estimate"].to_numpy()) & ~np.isnan(values).any(axis=0)
    return _with_intervals(table[known].reset_index(drop=True), values[:, known], cycles)


def _followed_cycles(cycles: Cycles) -> dict[int, int]:
    """Return the name of each cycle that gets an interval, by its row."""
    heaviest, names = cycles.heaviest[:CYCLES], name_cycles(cycles.starts, cycles.nodes, False)
    seen = cycles.batches_seen
    return {
        row: names[cycle]
        for row, cycle in enumerate(heaviest)
        if cycles.component[cycle] == 0 and (seen is None or seen[cycle] >= MIN_BATCHES_SEEN)
    }


def _eigenvalues(graph: CommunicationGraph) -> Floats:
    try:
        return spectrum(graph).values
    except ConvergenceError as error:
        warn(f"the eigenvalues get no intervals, since {error}.")
        return np.full(EIGENVALUES, np.nan)


def _figures(results: list[Modules], followed: dict[int, int], cycles: Cycles) -> dict[Key, float]:
    figures: dict[Key, float] = {("entropy_production", None, None): entropy_production(cycles)}
    scale = next((result.scale for result in results if not result.is_whole), np.inf)
    values = _eigenvalues(CommunicationGraph.of(cycles, scale=scale))
    for index in range(1, min(len(values), EIGENVALUES)):
        figures["eigenvalue", None, index] = values[index]
    for result in results:
        fixed, method = replace(result, cycles=cycles), result.method
        figures["qbar", method, None], figures["q", method, None] = fixed.qbar, fixed.q
        flow = fixed.total(fixed.node_flow)
        for module in range(fixed.count):
            figures["flow", method, module] = flow[module]
            figures["return_share", method, module] = fixed.return_share[module]
    names = pd.Index(name_cycles(cycles.starts, cycles.nodes, False))
    found = names.get_indexer(np.array(list(followed.values()), np.uint64))
    for row, cycle in zip(followed, found, strict=True):
        weight, unit = cycles.weights[cycle], cycles.network.walk.unit[0] * (cycle >= 0)
        figures["cycle_weight", None, row] = weight * unit
        figures["cycle_net", None, row] = (weight - cycles.reverse_weights[cycle]) * unit
    return figures


def _with_intervals(table: pd.DataFrame, values: Floats, cycles: Cycles) -> pd.DataFrame:
    """Use Student's t, since the spread itself rests on few blocks and few replicates."""
    stderr, noise = values.std(axis=0, ddof=1), 1 / (len(values) - 1)
    if cycles.source == "sequence" and cycles.batches is not None:
        blocks = cycles.batches.shape[0]
        stderr *= np.sqrt((blocks + 1) / (blocks - 1))  # The Bayesian bootstrap is this much tight.
        noise += 1 / (blocks - 1)
    reach, quantity = stdtrit(1 / noise, _QUANTILE) * stderr, table["quantity"]
    floor = np.where(quantity.isin(["qbar", "q", "cycle_net"]), -np.inf, 0)
    ceiling = np.where(quantity.isin(["eigenvalue", "flow", "return_share"]), 1, np.inf)
    return table.assign(
        stderr=stderr,
        low=np.maximum(table["estimate"] - reach, floor),
        high=np.minimum(table["estimate"] + reach, ceiling),
    ).sort_values(["quantity", "method"], kind="stable", ignore_index=True)
