"""The entropy production rate of a series: a finite lower bound, with an interval.

Take any function f of a pair of states. Σ f over the pairs of the series, less Σ (e^f − 1) over
those of the series run backwards, is on average at most the divergence between the two: this is the
variational form of that divergence. The best f is the logarithm of the ratio of the counts. Each
block of time is scored with the f of the other blocks, so noise cannot pass for an arrow of time,
and a step that was never seen reversed stays finite. No Markov property is needed.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, rows_of
from cyclemod.data.series.kinetics.markov import REACH
from cyclemod.data.series.kinetics.passages import passages
from cyclemod.data.series.pairs import BLOCKS, pair_counts, summed
from cyclemod.data.series.trajectories import Trajectories

#: Added to both counts of a pair, so that rare ones get a modest f.
_PRIOR = 1.0
#: Lags double up to so many times the chosen one, while a block holds so many of them.
_BEYOND_LAG, _LAGS_IN_BLOCK = 8, 20
#: Pairs that are counted at each lag above 1.
_PAIRS = 8 * 10**6


@dataclass(frozen=True)
class Dissipation:
    """In nats for each frame."""

    estimate: float
    stderr: float
    #: What showed the most, in words.
    seen_in: str

    @property
    def interval(self) -> tuple[float, float, float]:
        """The estimate and its 95% interval. No rate is negative."""
        estimate = max(self.estimate, 0.0)
        return (
            estimate,
            max(self.estimate - REACH * self.stderr, 0.0),
            estimate + REACH * self.stderr,
        )


def _scores(forward: list[Sparse], backward: list[Sparse]) -> Floats:
    """Return each block's evidence for the direction of time, in nats."""
    totals, scores = (summed(forward), summed(backward)), np.zeros(len(forward))
    for block, pair in enumerate(zip(forward, backward, strict=True)):
        both = Sparse(pair[0] + pair[1])
        if both.nnz:
            cells = rows_of(both), both.indices
            ahead, back = (counts[cells] for counts in pair)
            ratio = (totals[0][cells] - ahead + _PRIOR) / (totals[1][cells] - back + _PRIOR)
            scores[block] = ahead @ np.log(ratio) - back @ (ratio - 1)
    return scores


def _bound(
    forward: list[Sparse], mirrored: list[Sparse], frames: float, seen_in: str
) -> Dissipation:
    scores = _scores(forward, [Sparse(counts.T) for counts in mirrored]) / max(frames, 1)
    return Dissipation(float(scores.sum()), float(scores.std(ddof=1) * np.sqrt(BLOCKS)), seen_in)


def _bounds(series: Trajectories, cores: Ints, passed: list[Sparse]) -> Iterator[Dissipation]:
    """Short lags see the fast turns, and passages between cores see past the noise at borders."""
    assert series.windows is not None
    frames, mirrored, starts = series.frames, series.mirrored_frames, series.starts
    reach = series.codebook.features.reach if series.codebook else 0
    lag, size = 1, len(series.states)
    while lag == 1 or (lag + reach) * _LAGS_IN_BLOCK <= len(series) / BLOCKS:
        most = np.inf if lag == 1 else _PAIRS
        forward = pair_counts(frames, starts, size, lag, most=most)
        backward = pair_counts(mirrored, starts, size, lag, most=most) if reach else forward
        pairs = sum(counts.sum() for counts in forward)
        if pairs or lag == 1:
            # A pair of delayed states sees all the frames that its copies span.
            yield _bound(forward, backward, pairs * (lag + reach), f"pairs of states {lag:,} apart")
        if (lag := 2 * lag) > _BEYOND_LAG * series.windows.lag:
            break
    if cores.max() > 1:
        backward = passages(mirrored, starts, cores) if reach else passed
        yield _bound(passed, backward, series.known_frames, "passages between the cores of modules")


def dissipation(series: Trajectories, cores: Ints, passed: list[Sparse]) -> Dissipation:
    """Return the bound that is highest for sure. `passed` counts the passages between `cores`."""
    return max(_bounds(series, cores, passed), key=lambda bound: bound.estimate - bound.stderr)
