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
from cyclemod.data.series.hidden import MOST_IN_MODEL, Hidden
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
#: A time scale has settled at this share of its value at the longest lag that resolves the stays.
_SETTLED = 0.9
#: Where nearly all information on a jump is missing, its error is widened by this much at most.
_MOST_WIDENING = 10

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


def left_out(blocks: Floats) -> Floats:
    """Return the counts of all blocks together, and then with each block left out."""
    return (blocks.sum(axis=0) - np.concatenate([blocks[:1] * 0, blocks])).clip(0)


def interval_of(values: Floats, events: Floats) -> dict[str, Floats]:
    """Return the 95% interval of a positive figure, from its values as `left_out` orders them.

    Few blocks may agree by luck, so the error is at least that of so many Poisson events.
    """
    is_known = (np.isfinite(values) & (values > 0)).all(axis=0)
    error = jackknife_error(np.log(np.where(is_known, values, 1))[1:])
    error = np.maximum(np.where(is_known, error, 1), 1 / np.sqrt(np.maximum(events, 1)))
    factor = np.exp(np.minimum(REACH * error, 50))
    return {"low": values[0] / factor, "high": values[0] * factor}


def expected_steps(hidden: Hidden) -> Floats:
    """Return the steps that a hidden Markov model expects, as `left_out` orders them.

    Without a block the model would be fitted anew, and the jumps that it only infers would follow.
    That widens a block's influence by 1 / (1 − the share of the information that is missing).
    """
    counts = left_out(hidden.decoded.steps)
    totals, shares = counts.sum(axis=2, keepdims=True), row_shares(counts)
    widening = 1 / np.maximum(1 - hidden.missing, 1 / _MOST_WIDENING)
    changes = np.minimum(shares / np.maximum(shares[0], FLOOR), _MOST_WIDENING) ** widening
    return row_shares(shares[0] * changes) * totals


def settled_lag(modules: Trajectories, memory: float) -> int:
    """Go from the frames' memory to where the slowest implied time scale levels off."""

    def counts(lag: int) -> Floats:
        frames = modules.frames, modules.starts, len(modules.states)
        return pair_counts(*frames, lag, blocks=1, most=_PAIRS)[0].toarray()

    longest = max(int(np.diff(modules.starts).max()) // 4, 1)
    lag = 1 << (min(int(memory), longest).bit_length() - 1)
    if not 1 < len(modules.states) <= MOST_IN_MODEL:
        return lag
    steps = counts(1)
    longest = min(longest, int(steps.sum() / max(steps.sum() - steps.trace(), 1) / 2))
    lags = [lag << power for power in range(max((longest // lag).bit_length(), 1))]
    times = [relaxation_times(counts(own), own)[0] for own in lags]
    # A longer lag must gain more than the noise of so few jumps could.
    noise = 1 / np.sqrt(max(steps.sum() - steps.trace(), 1))
    return next(
        own for own, time in zip(lags, times, strict=True) if time >= (_SETTLED - noise) * times[-1]
    )


@dataclass(frozen=True, eq=False)
class MarkovModel:
    #: The series with modules for states.
    series: Trajectories
    #: Steps between adjacent frames, from `expected_steps`. They hold visits too brief to be seen.
    expected: Floats | None = None

    def counts(self, lag: int) -> Floats:
        """Return the counts of all blocks together, and then with each block left out."""
        if lag == 1 and self.expected is not None:
            return self.expected
        series, most = self.series, np.inf if lag == self.series.lag else _PAIRS
        blocks = pair_counts(series.frames, series.starts, len(series.states), lag, most=most)
        return left_out(np.array([block.toarray() for block in blocks]))

    @cached_property
    def _counts(self) -> Floats:
        return self.counts(self.series.lag)

    @cached_property
    def _steps(self) -> Floats:
        """The counts between adjacent frames."""
        return self._counts if self.series.lag == 1 else self.counts(1)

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
            "count": counts.round().astype(np.int64),
            "probability": chance,
            "low": np.clip(middle - half, 0, chance),
            "high": np.clip(middle + half, chance, 1),
        } | self._rates()
        ends = {"source": source, "target": target}
        return pd.DataFrame(ends | {name: column.ravel() for name, column in columns.items()})

    def _rates(self) -> dict[str, Floats]:
        """Return the jumps for each frame spent in the source, and their 95% interval."""
        counts = self._steps
        jumps, frames = counts[0], np.maximum(counts[0].sum(axis=1, keepdims=True), 1)
        rates = np.where(counts.sum(axis=2, keepdims=True) > 0, row_shares(counts), 0)
        bounds, is_seen = interval_of(rates, jumps), jumps >= 0.5
        # Without a jump, 3.7 of them is the most that Poisson's law allows.
        low, high = bounds["low"] * is_seen, np.where(is_seen, bounds["high"], 3.7 / frames)
        columns = {"rate": rates[0], "rate_low": low, "rate_high": high.clip(0, 1)}
        is_jump = ~np.eye(len(jumps), dtype=bool)
        return {name: np.where(is_jump, column, np.nan) for name, column in columns.items()}

    def time_scales(self, lag: int) -> pd.DataFrame:
        """Return the slowest ones at this lag, in frames, with 95% intervals of their logarithm."""
        counts = self._counts if lag == self.series.lag else self.counts(lag)
        is_seen = counts[0].sum(axis=1) > 0
        times = relaxation_times(counts[:, is_seen][:, :, is_seen], lag)[:, :TIMES]
        jumps = (counts[0].sum() - counts[0].trace()) / lag
        columns = {"timescale": times[0]} | interval_of(times, jumps)
        return pd.DataFrame({"lag": lag, "index": np.arange(times.shape[1])} | columns)

    @cached_property
    def populations(self) -> pd.DataFrame:
        """Each module's share of the frames, with a 95% interval of its odds."""
        counts = self._steps
        frames, exits = counts.sum(axis=2), counts[0].sum(axis=1) - counts[0].diagonal()
        odds = frames / np.maximum(frames.sum(axis=1, keepdims=True) - frames, 1e-9)
        shares = self.series.populations
        bounds = {name: end / (1 + end) for name, end in interval_of(odds, exits).items()}
        low, high = np.minimum(bounds["low"], shares), np.maximum(bounds["high"], shares)
        table = {"module": np.arange(len(shares)), "estimate": shares, "low": low, "high": high}
        return pd.DataFrame(table)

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
