"""How fast one trajectory's estimates approach the exact values."""

from typing import Any

import numpy as np
import pandas as pd

from common.communication import communication_matrix
from cyclemod import Cycles
from studies.records import Run

#: The barbell counts as converged while all three weights stay within this of the truth.
BARBELL_TOLERANCE = 0.1
#: Slopes are fitted from here on, where the error no longer saturates.
FIT_FROM_STEPS = 10**4


def errors(sample: Cycles, truth: Cycles) -> dict[str, float]:
    """Return Σ |estimate − truth| / Σ truth, for w and for I."""
    found = sample.weights_of(truth)  # The exact cycles include all that a walk can close.
    weights = np.abs(found - truth.weights).sum() / truth.weights.sum()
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
    needed = np.nan
    for run in sorted(runs, key=lambda run: -run.steps):
        if (
            not run.cycles
            or np.abs(run.cycles.weights_of(truth) / truth.weights - 1).max() > BARBELL_TOLERANCE
        ):
            break
        needed = run.steps
    return needed
