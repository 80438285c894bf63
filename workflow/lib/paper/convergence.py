"""How fast one trajectory's estimates approach the exact values."""

from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.kernels import name_cycles
from studies.records import Run

#: The barbell counts as converged while all three weights stay within this of the truth.
BARBELL_TOLERANCE = 0.1
#: Slopes are fitted from here on, where the error no longer saturates.
FIT_FROM_STEPS = 10**4


def _by_name(cycles: Cycles) -> pd.Series:
    return pd.Series(cycles.weights, name_cycles(cycles.starts, cycles.nodes, False))


def communication_matrix(cycles: Cycles) -> Floats:
    """Return I with a row for every node of the network, met or not."""
    graph, size = CommunicationGraph.of(cycles), len(cycles.network)
    matrix = np.zeros((size, size))
    matrix[np.ix_(graph.members, graph.members)] = graph.factored.dense
    return matrix


def errors(sample: Cycles, truth: Cycles) -> dict[str, float]:
    """Return Σ |estimate − truth| / Σ truth, for w and for I."""
    weights = _by_name(sample).sub(_by_name(truth), fill_value=0).abs().sum() / truth.weights.sum()
    links = np.abs(communication_matrix(sample) - communication_matrix(truth)).sum()
    return {"w": weights, "I": links}


def spread_over_seeds(table: pd.DataFrame) -> pd.DataFrame:
    """Return the mean and range of each error, and the slope of its logarithm in log T."""
    long = table.melt(["graph", "steps"], ["w", "I"], "quantity", "error")
    by_steps = long.groupby(["graph", "quantity", "steps"])["error"]
    summary = by_steps.agg(["mean", "min", "max"]).reset_index()
    fitted = summary[summary["steps"] >= min(FIT_FROM_STEPS, np.unique(summary["steps"])[-2])]
    slopes = {
        key: log_slope(rows["steps"], rows["mean"])
        for key, rows in fitted.groupby(["graph", "quantity"])
    }
    return summary.join(pd.Series(slopes, name="slope"), on=["graph", "quantity"])


def log_slope(x: Any, y: Any) -> float:
    known = np.isfinite(y) & (np.asarray(y) > 0)
    if np.count_nonzero(known) < 2:
        return np.nan
    return float(np.polyfit(np.log(x[known]), np.log(y[known]), 1)[0])


def steps_needed(truth: Cycles, runs: list[Run]) -> float:
    """Return the T from which one trajectory's weights stay within the tolerance; else NaN."""
    exact, needed = _by_name(truth), np.nan
    for run in sorted(runs, key=lambda run: -run.steps):
        found = _by_name(run.cycles).reindex(exact.index, fill_value=0) if run.cycles else 0 * exact
        if (found / exact - 1).abs().max() > BARBELL_TOLERANCE:
            break
        needed = run.steps
    return needed
