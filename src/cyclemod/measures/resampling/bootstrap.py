"""The data's own uncertainty: intervals and node stability from resampled data."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod._utils.threads import Records, Repeats
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import spectrum
from cyclemod.cycles.cycles import MIN_BATCHES_SEEN, Cycles
from cyclemod.cycles.entropy import entropy_production
from cyclemod.cycles.kernels import name_cycles
from cyclemod.data.kinds import data_of
from cyclemod.errors import ConvergenceError
from cyclemod.measures.modules import Modules
from cyclemod.measures.resampling.replicates import stability_columns, survivors
from cyclemod.measures.verdict import gauge_of
from cyclemod.options import Threaded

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


def bootstrap_repeats(results: list[Modules], replicates: int, seed: int) -> Repeats[Replicate]:
    cycles = results[0].cycles
    data = data_of(cycles.network)
    data.check_resampling(cycles)
    measure = partial(_figures, results, _followed_cycles(cycles))

    def replicate(number: int) -> Replicate:
        try:
            copy = data.resampled(cycles, np.random.default_rng([seed, 4, number]))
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


def _eigenvalues(cycles: Cycles, scale: float) -> Floats:
    if not cycles.closes_in_largest:
        return np.empty(0)
    try:
        return spectrum(CommunicationGraph.of(cycles, scale=scale)).values
    except ConvergenceError as error:
        warn(f"the eigenvalues get no intervals, since {error}.")
        return np.full(EIGENVALUES, np.nan)


def _figures(results: list[Modules], followed: dict[int, int], cycles: Cycles) -> dict[Key, float]:
    figures: dict[Key, float] = {}
    if data_of(cycles.network).is_markov_chain:
        figures["entropy_production", None, None] = entropy_production(cycles)
    scale = min(result.scale for result in results)
    values = _eigenvalues(cycles, scale)
    for index in range(1, min(len(values), EIGENVALUES)):
        figures["eigenvalue", None, index] = values[index]
    for result in results:
        fixed, method = replace(result, cycles=cycles), result.method
        figures["qbar", method, None], figures["q", method, None] = fixed.qbar, fixed.q
        flow = fixed.total(fixed.node_flow)
        circulating = gauge_of(cycles).circulating(fixed.labels, fixed.total_count)
        for module in range(fixed.count):
            figures["flow", method, module] = flow[module]
            figures["circulating", method, module] = circulating[module]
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
    if cycles.is_observed and cycles.batches is not None:
        blocks = cycles.batches.shape[0]
        stderr *= np.sqrt((blocks + 1) / (blocks - 1))  # The Bayesian bootstrap is this much tight.
        noise += 1 / (blocks - 1)
    reach, quantity = stdtrit(1 / noise, _QUANTILE) * stderr, table["quantity"]
    floor = np.where(quantity.isin(["qbar", "q", "cycle_net"]), -np.inf, 0)
    ceiling = np.where(quantity.isin(["eigenvalue", "flow", "circulating"]), 1, np.inf)
    return table.assign(
        stderr=stderr,
        low=np.maximum(table["estimate"] - reach, floor),
        high=np.minimum(table["estimate"] + reach, ceiling),
    ).sort_values(["quantity", "method"], kind="stable", ignore_index=True)
