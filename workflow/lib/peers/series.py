"""The peers for time series. Both must be told the number of modules."""

import numpy as np

from common.arrays import Floats
from cyclemod import InputError, Trajectories
from peers.task import Found, Task

_ITERATIONS = 100


def _values(series: Trajectories) -> Floats:
    """hmmlearn takes no gaps, so a gap repeats the frame before it."""
    if series.values is None:
        raise InputError("it needs measurements, and this series holds states")
    return series.values.ffill().bfill().to_numpy(float)


def hmmlearn(task: Task) -> Found:
    """Take the best of three Gaussian models, one of which starts from evenly spaced levels."""
    from hmmlearn.hmm import GaussianHMM

    seen, count, whole = _values(task.series), task.count, task.case.data
    centre, spread = seen.mean(axis=0), np.where(seen.std(axis=0) > 0, seen.std(axis=0), 1)
    seen = (seen - centre) / spread
    fits = [GaussianHMM(count, n_iter=_ITERATIONS, random_state=2 * task.seed + k) for k in (0, 1)]
    fits.append(GaussianHMM(count, n_iter=_ITERATIONS, init_params="sc", random_state=task.seed))
    low, high = np.quantile(seen, [0.01, 0.99], axis=0)
    fits[-1].means_ = np.linspace(low, high, count)
    fits[-1].transmat_ = 0.9 * np.eye(count) + 0.1 / count
    for fit in fits:
        fit.fit(seen, np.diff(task.series.starts))
    best = max(fits, key=lambda fit: fit.monitor_.history[-1])
    modules = best.predict((_values(whole) - centre) / spread, np.diff(whole.starts))
    return Found([modules], best.transmat_)


def pcca(task: Task) -> Found:
    """Run deeptime's PCCA+ on a reversible Markov model of our states, at our model's lag."""
    from deeptime.markov import TransitionCountEstimator
    from deeptime.markov.msm import MaximumLikelihoodMSM

    series, frames = task.series, np.asarray(task.series.frames, int)
    cuts = np.union1d(series.starts[1:-1], np.flatnonzero(frames < 0))
    pieces = [piece[piece >= 0] for piece in np.split(frames, cuts)]
    counter = TransitionCountEstimator(series.model_lag, "sliding")
    counts = counter.fit_fetch([piece for piece in pieces if len(piece) > series.model_lag])
    model = MaximumLikelihoodMSM().fit_fetch(counts.submodel_largest())
    modules = np.full(len(series.states), -1)
    modules[model.count_model.state_symbols] = model.pcca(task.count).assignments
    return task.by_node([modules])
