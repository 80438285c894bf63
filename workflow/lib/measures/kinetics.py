"""The turns, the times and the heat of a series, against the truth where that is known."""

import numpy as np
import pandas as pd
from scipy.stats.contingency import crosstab

from common.arrays import Floats
from common.settings import Settings
from cyclemod import InputError, analyse
from measures.trial import Trial

_OF_CHAIN = ("populations", "dwells", "timescale")


def turns(trial: Trial) -> Settings:
    """Give the winding and its period, and where they are known, ratios to the true figures."""
    summary, truth = analyse(trial.series, **trial.ours).summary, trial.case.truth
    kinetics = summary["kinetics"]
    figures = {key: kinetics[key] for key in ("turns", "period") if kinetics[key] is not None}
    if truth.get("entropy"):
        net_turns = kinetics["circulation"][0]["net_turns"] if kinetics["circulation"] else 0
        entropy = summary["entropy_production_rate"]["estimate"] * len(trial.series)
        figures["turns_ratio"] = net_turns / truth["turns"]
        figures["entropy_ratio"] = entropy / truth["entropy"]
    return figures


def _slowest(chain: Floats) -> float:
    """Return the slowest implied time scale, in steps."""
    return float(-1 / np.log(np.sort(np.abs(np.linalg.eigvals(chain)))[-2]))


def _figures_of(chain: Floats) -> list[Floats]:
    values, vectors = np.linalg.eig(chain.T)
    steady = vectors[:, values.real.argmax()].real
    return [steady / steady.sum(), 1 / (1 - chain.diagonal()), np.array([_slowest(chain)])]


def _our_intervals(trial: Trial) -> list[Floats]:
    """Return for each of the three figures a column of estimates, and two of bounds."""
    result = analyse(trial.series, **trial.ours)
    kinetics, times = result.summary["kinetics"], result.table("timescales")
    times = times[(times["level"] == "modules") & (times["lag"] == kinetics["lag"])]
    return [
        pd.DataFrame(kinetics["populations"])[["estimate", "low", "high"]].to_numpy(),
        result.table("dwell_times")[["mean", "low", "high"]].to_numpy(),
        times[["timescale", "low", "high"]].to_numpy()[:1],
    ]


def hidden_chain(trial: Trial) -> Settings:
    """Give the worst relative error of each figure of the chain, and the share that is covered."""
    chain, modules = trial.case.known("chain"), trial.answer.levels[0]
    if trial.case.levels is None or modules.max() + 1 != len(chain):
        raise InputError("the modules are not as many as the hidden levels")
    order = crosstab(trial.case.levels[0], modules).count.argmax(axis=1)
    if (theirs := trial.answer.chain) is None:
        found = _our_intervals(trial)
    else:
        found = [estimates[:, None] for estimates in _figures_of(theirs)]
    figures = {}
    for name, table, true in zip(_OF_CHAIN, found, _figures_of(chain), strict=True):
        estimate, *bounds = (table if name == "timescale" else table[order]).T
        figures[f"{name}_error"] = np.abs(estimate / true - 1).max()
        if bounds:
            figures[f"covers_{name}"] = np.mean((bounds[0] <= true) & (true <= bounds[1]))
    return figures


def timescale(trial: Trial) -> Settings:
    """Give the slowest time scale between the answer's modules, in frames, at our model's lag."""
    lag, modules = trial.series.model_lag, trial.answer.levels[0]
    runs = np.split(modules, trial.case.data.starts[1:-1])
    steps = np.concatenate([np.column_stack([run[:-lag], run[lag:]]) for run in runs])
    steps = steps[(steps >= 0).all(axis=1)]
    if len(seen := np.unique(steps[:, 0])) < 2:
        raise InputError("it needs two modules")
    counts = crosstab(*steps.T, levels=(seen, seen)).count
    return {"lag": lag, "timescale": lag * _slowest(counts / counts.sum(axis=1, keepdims=True))}
