"""Whether changes are found where there are some, and only there."""

import numpy as np

from common.settings import Settings
from cyclemod import InputError, analyse, compare
from measures.trial import Trial

#: Enough for the heavy cycles, which are those that a comparison lists.
_STEPS = 10**6


def moves(trial: Trial) -> Settings:
    """Follow the modules through the periods, and hold their moves against the planted ones."""
    true, table = trial.case.known("moves"), analyse(trial.network, **trial.ours).period_moves
    found = set(table[["period", "node"]].itertuples(index=False, name=None))
    return {"exact_moves": found == true, "false_moves": len(found - true)}


def redraw(trial: Trial) -> Settings:
    """Compare two Poisson draws of the weights, between which no change is real."""
    rng, results = np.random.default_rng(trial.run.seed), []
    if (trial.network.weights.data % 1).any():
        raise InputError("it needs weights that are counts")
    for _ in range(2):
        counts = trial.network.weights.copy()
        counts.data = 1.0 * rng.poisson(counts.data)
        results.append(analyse(counts, steps=_STEPS, resamples=0, seed=trial.run.seed, threads=1))
    changes = compare(*results)
    figures: Settings = {}
    for name, table in {"moves": changes.moved, "changes": changes.cycles}.items():
        real = table["real"].dropna()
        figures |= {f"{name}_tested": len(real), f"{name}_called_real": real.sum()}
    return figures


def changed_rate(trial: Trial) -> Settings:
    """Say whether a comparison of the two series names first the rate that changed."""
    rates = compare(*trial.case.known("series"), sequence=True, **trial.ours).rates
    assert rates is not None
    first = rates.iloc[0]
    is_named = (first["source"], first["target"]) == trial.case.known("edge")
    return {"named_first": is_named and first["changed"]}
