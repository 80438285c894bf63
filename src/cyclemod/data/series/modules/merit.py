"""What a sequence of modules is judged by: its score and its memory."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, sum_by
from cyclemod.data.series.pairs import evenly
from cyclemod.data.series.stays import Stays
from cyclemod.data.series.trajectories import Trajectories

#: Frames on which the score is judged.
_JUDGED = 2**16
#: The weight of the modularity against the chance of all trajectories together.
_BETWEEN_RUNS = 0.01


def counted_visits(frames: Ints, size: int, stays: Stays) -> Floats:
    """Return each state's frames in each module."""
    modules = stays.by_frame()
    cells = np.where((frames < 0) | (modules < 0), -1, frames * np.int64(stays.count) + modules)
    return 1.0 * sum_by(cells, None, size * stays.count).reshape(size, stays.count)


def score(stays: Stays, starts: Ints, span: float) -> float:
    """Sum, over the octaves of lag beyond `span`, the modularity of the frames that lag apart.

    It grows with the number of modules and with the time that they last. Frames within the span
    agree whatever the series does, since each one's module was inferred from them all. Chance is
    that of each trajectory, so modules that only tell trajectories apart are the last resort.
    """
    at = evenly(int(starts[-1]), _JUDGED)
    at = at[stays.at(at) >= 0]
    now, runs = stays.at(at), np.searchsorted(starts, at, "right")
    cells = np.unique(runs * stays.count + now, return_inverse=True)[1]
    in_run, overall = (
        np.bincount(cells)[cells] / np.bincount(runs)[runs],
        np.bincount(now)[now] / len(at),
    )
    total, lowest, lag = 0.0, np.ones(2), 1
    while lowest.any() and 4 * lag <= max(np.diff(starts).max(), 4):
        has_later = at + lag < starts[runs]
        agreeing = np.count_nonzero(stays.at(at[has_later] + lag) == now[has_later])
        chances = np.array([in_run.mean(), overall.mean()])
        lowest = (agreeing / max(has_later.sum(), 1) - chances).clip(0, lowest)
        total += float(lowest @ [1, _BETWEEN_RUNS] * np.clip(np.log2(2 * lag / span), 0, 1))
        lag *= 2
    return total


def memory_of(series: Trajectories, stays: Stays) -> float:
    """Return how many frames in a row tell only as much of their module as one independent frame.

    It is the most by which sums over frames scatter more widely than independent frames' would.
    A frame tells by how typical its state is of its module, and by how near the next one it is.
    """
    assert series.codebook is not None
    modules, states = stays.by_frame(), np.asarray(series.frames)
    is_known = (modules >= 0) & (states >= 0)
    modules, states, places = modules[is_known], states[is_known], series.codebook.places
    visits = counted_visits(series.frames, len(places), stays)
    frames = np.maximum(visits.sum(axis=0), 1)
    centres = visits.T @ places / frames[:, None]
    distances = ((centres[:, None] - centres) ** 2).sum(axis=2) + np.diag(np.inf * frames)
    nearness = places @ (centres[distances.argmin(axis=1)] - centres).T
    nearness -= (visits * nearness).sum(axis=0) / frames
    nearness /= np.sqrt((visits * nearness**2).sum(axis=0) / frames).clip(1e-12)
    shares = visits / np.maximum(visits.sum(axis=1, keepdims=True), 1)
    shares -= (visits * shares).sum(axis=0) / frames
    longest, memory = min(stays.typical @ frames / frames.sum(), len(states)) / 3, 1.0
    for evidence in (nearness[states, modules], shares[states, modules]):
        sums, variance = np.append(0, evidence.cumsum()), max(np.mean(evidence**2), 1e-12)
        for length in 2 ** np.arange(1, int(longest).bit_length()):
            memory = max(memory, np.mean((sums[length:] - sums[:-length]) ** 2) / length / variance)
    return float(int(memory))
