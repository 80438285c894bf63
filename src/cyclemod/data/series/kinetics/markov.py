"""The Markov model between modules: its transitions, its time scales, and a test of it.

Errors are from the jackknife over blocks of time, so they hold even where the model does not.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from cyclemod._utils.arrays import FLOOR, Floats
from cyclemod._utils.caching import cached_property
from cyclemod.data.series.pairs import BLOCKS, pair_counts
from cyclemod.data.series.trajectories import Trajectories

#: Standard errors that a 95% interval reaches to each side.
REACH = float(stdtrit(BLOCKS - 1, 0.975))
#: The slowest time scales that are reported.
TIMES = 5
#: Pairs that are counted at each of the other lags.
_PAIRS = 4 * 10**6
#: The model fails if it misses a chance by this much, and by more than luck at this level.
_MISS, _LEVEL = 0.05, 0.05
#: It is tested up to its slowest time scale, but at least up to so many lags.
_FEWEST_LAGS = 8
#: A module that is left less often than this says nothing of the model.
_FEWEST_EXITS = 10

Verdict = Literal["passed", "failed", "undecided"]


def row_shares(counts: Floats) -> Floats:
    """A module that starts no pair stays where it is."""
    totals = counts.sum(axis=-1, keepdims=True)
    return np.where(totals > 0, counts / np.maximum(totals, FLOOR), np.eye(counts.shape[-1]))


def relaxation_times(counts: Floats, lag: int) -> Floats:
    """Return −lag / log|λ| for the eigenvalues after the first, the slowest first.

    >>> relaxation_times(np.array([[90.0, 10], [10, 90]]), 1).round(2)
    array([4.48])
    """
    sizes = -np.sort(-abs(np.linalg.eigvals(row_shares(counts))))[..., 1:]
    return times_of(sizes, lag)


def times_of(eigenvalues: Floats, lag: int) -> Floats:
    rates = -np.log(np.clip(eigenvalues, FLOOR, 1)) / lag
    return np.where(rates * lag > 1e-12, 1 / np.maximum(rates, FLOOR), np.inf)


def jackknife_error(left_out: Floats) -> Floats:
    """Return the standard error, from the values with each block left out in turn."""
    return np.sqrt((len(left_out) - 1) * left_out.var(axis=0))


@dataclass(frozen=True, eq=False)
class MarkovModel:
    #: The series with modules for states.
    series: Trajectories

    def counts(self, lag: int) -> Floats:
        """Return the counts of all blocks together, and then with each block left out."""
        series, most = self.series, np.inf if lag == self.series.lag else _PAIRS
        blocks = pair_counts(series.frames, series.starts, len(series.states), lag, most=most)
        dense = np.array([block.toarray() for block in blocks])
        return dense.sum(axis=0) - np.concatenate([dense[:1] * 0, dense])

    @cached_property
    def _counts(self) -> Floats:
        return self.counts(self.series.lag)

    @cached_property
    def transitions(self) -> pd.DataFrame:
        """The chance to be in `target` a lag after `source`, with a 95% interval.

        It is Wilson's, for as many independent pairs as would give the jackknife's error. Pairs
        overlap, so they count as at most one for each lag.
        """
        counts, shares = self._counts[0], row_shares(self._counts)
        chance, variance = shares[0], jackknife_error(shares[1:]) ** 2
        totals = np.maximum(counts.sum(axis=1, keepdims=True), FLOOR)
        by_blocks = np.minimum(chance * (1 - chance) / np.maximum(variance, FLOOR), totals)
        pairs = np.maximum(np.where(by_blocks > 0, by_blocks, totals / self.series.lag), 1e-9)
        pull = REACH**2 / pairs
        middle = (chance + pull / 2) / (1 + pull)
        half = np.sqrt(pull * chance * (1 - chance) + pull**2 / 4) / (1 + pull)
        source, target = np.indices(counts.shape).reshape(2, -1)
        columns = {
            "count": counts.astype(np.int64),
            "probability": chance,
            "low": np.clip(middle - half, 0, chance),
            "high": np.clip(middle + half, chance, 1),
        }
        ends = {"source": source, "target": target}
        return pd.DataFrame(ends | {name: column.ravel() for name, column in columns.items()})

    def time_scales(self, lag: int) -> pd.DataFrame:
        """Return the slowest ones at this lag, in frames, with 95% intervals of their logarithm."""
        counts = self._counts if lag == self.series.lag else self.counts(lag)
        is_seen = counts[0].sum(axis=1) > 0
        times = relaxation_times(counts[:, is_seen][:, :, is_seen], lag)[:, :TIMES]
        is_known = np.isfinite(times).all(axis=0)
        error = jackknife_error(np.log(np.where(is_known, times, 1))[1:])
        factor = np.where(is_known, np.exp(np.minimum(REACH * error, 50)), np.nan)
        columns = {"timescale": times[0], "low": times[0] / factor, "high": times[0] * factor}
        return pd.DataFrame({"lag": lag, "index": np.arange(times.shape[1])} | columns)

    @cached_property
    def test(self) -> pd.DataFrame:
        """Chapman and Kolmogorov: k steps of the model should give what is seen k lags later.

        For each module and k it compares the chance to be in that module again. A step of the
        series may hide its way, so that chance is where memory shows first.
        """
        lag, slowest = self.series.lag, self.time_scales(self.series.lag)["timescale"].max()
        longest = min(len(self.series) / BLOCKS, np.diff(self.series.starts).max() / 2)
        longest = min(max(np.nan_to_num(slowest), _FEWEST_LAGS * lag), longest)
        model, parts = row_shares(self._counts), []
        while (lag := 2 * lag) <= longest:
            model, counts = model @ model, self.counts(lag)
            predicted, seen = (
                np.diagonal(matrix, 0, 1, 2) for matrix in (model, row_shares(counts))
            )
            part = {"module": np.arange(seen.shape[1]), "lag": lag}
            part |= {"predicted": predicted[0], "observed": seen[0]}
            part["stderr"] = jackknife_error((seen - predicted)[1:])
            parts.append(pd.DataFrame(part)[counts[0].sum(axis=1) > 0])
        columns = ["module", "lag", "predicted", "observed", "stderr"]
        table = (
            pd.concat(parts, ignore_index=True)
            if parts
            else pd.DataFrame(columns=columns, dtype=float)
        )
        reach = stdtrit(BLOCKS - 1, 1 - _LEVEL / 2 / max(len(table), 1))
        miss = (table["observed"] - table["predicted"]).abs()
        return table.assign(fails=(miss > _MISS) & (miss > reach * table["stderr"]))

    @cached_property
    def verdict(self) -> Verdict:
        if self.test["fails"].any():
            return "failed"
        counts = self._counts[0]
        exits = (counts.sum(axis=1) - counts.diagonal()) / self.series.lag
        is_tested = len(self.test) and counts[exits >= _FEWEST_EXITS].sum() > counts.sum() / 2
        return "passed" if is_tested else "undecided"
