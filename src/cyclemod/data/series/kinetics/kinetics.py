"""`Kinetics`: all that a series says about one partition of its states."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse, sum_by
from cyclemod._utils.caching import cached_property
from cyclemod.data.series.hidden import MOST_IN_MODEL, Hidden
from cyclemod.data.series.kinetics import turns
from cyclemod.data.series.kinetics.circulation import module_cycles, with_affinities
from cyclemod.data.series.kinetics.markov import TIMES, MarkovModel, expected_steps, times_of
from cyclemod.data.series.kinetics.passages import cores_of, passages
from cyclemod.data.series.kinetics.stays import of_frames, of_modules, typical_frames, with_modules
from cyclemod.data.series.kinetics.times import Times, times
from cyclemod.data.series.measured import scaled_values
from cyclemod.data.series.modules.fitting import fitted_to_labels
from cyclemod.data.series.pairs import company, pair_counts, summed
from cyclemod.data.series.steadiness import drifts
from cyclemod.data.series.trajectories import Trajectories

#: States up to which their own time scales are solved too, from so many pairs at each lag.
_MOST_STATES, _PAIRS = 1000, 2 * 10**6
#: Time scales are followed up to so many times the lag.
_BEYOND_LAG = 16


@dataclass(frozen=True, eq=False)
class Kinetics:
    series: Trajectories
    #: The module of each state.
    labels: Ints
    #: Whether a frame's module is inferred from its neighbours too, and is not just its state's.
    is_smoothed: bool

    @property
    def shortest_stay(self) -> int:
        return self.series.read_with.min_stay or 1 if self.is_smoothed else 1

    @cached_property
    def hidden(self) -> Hidden | None:
        """None if --min-stay overrules it, or if the modules are too many."""
        series, count = self.series, self.labels.max() + 1
        if not self.is_smoothed or series.read_with.min_stay or not 0 < count <= MOST_IN_MODEL:
            return None
        chosen = series.windows.labels if series.windows else None
        is_chosen = chosen is not None and np.array_equal(chosen, self.labels)
        return series.hidden if is_chosen else fitted_to_labels(series, self.labels)

    @cached_property
    def modules(self) -> Trajectories:
        """The series with modules for states."""
        if self.hidden:
            return of_frames(self.series, self.hidden)
        return of_modules(self.series, self.labels, self.shortest_stay)

    @property
    def of_frames(self) -> Ints:
        """The module of each frame. A hidden Markov model gives one in gaps too."""
        return self.hidden.decoded.modules if self.hidden else self.modules.frames

    @cached_property
    def path(self) -> Trajectories:
        """The same through the gaps, and with the brief stays by which a quick turn passes."""
        if not self.hidden:
            return self.modules if self.shortest_stay == 1 else of_modules(self.series, self.labels)
        series, (chain, decoded, _) = self.series, self.hidden
        if chain.memory > 1:
            decoded = replace(chain, memory=1).decode(series.frames, series.starts)
        return with_modules(series, decoded.modules, len(chain.moves))

    @cached_property
    def populations(self) -> Floats:
        """Each module's share of the frames that have a state."""
        return self.modules.populations * self.modules.known_frames / self.series.known_frames

    @cached_property
    def model(self) -> MarkovModel | None:
        if len(self.modules.states) > MOST_IN_MODEL:
            return None
        return MarkovModel(self.modules, expected_steps(self.hidden) if self.hidden else None)

    @cached_property
    def times(self) -> Times:
        modules, expected = self.modules, self.model.expected if self.model else None
        return times(modules, np.arange(len(modules.states)), expected)

    @cached_property
    def cycles(self) -> pd.DataFrame:
        series = self.series
        if self.hidden and series.codebook:  # Noise reaches even into the cores.
            passed = Sparse(self.hidden.decoded.steps.sum(axis=0))
        else:
            passed = summed(passages(series.frames, series.starts, cores_of(series, self.labels)))
        return with_affinities(module_cycles(self.path).to_frame(), passed)

    @cached_property
    def winding(self) -> turns.Winding | None:
        """The turns round the modules, or else round the states, or else of a column's waves."""
        series, found = self.series, None
        book, is_directed = series.codebook, bool(series.arrow and series.arrow.is_irreversible)
        if is_directed and len(self.path.states) > 2:
            found = turns.of_states(self.path)
        if book is None or series.values is None:
            return found or (turns.of_states(series) if is_directed else None)
        points = scaled_values(series, book.features)
        # Delayed states turn even in noise, and those of a window do not turn at all.
        if is_directed and points.shape[1] > 1 and not book.features.reach:
            found = found or turns.of_states(series)
        return found or turns.of_waves(points, self.path)

    @cached_property
    def drifting(self) -> list[str]:
        """The columns whose values drift inside the modules."""
        series, book = self.series, self.series.codebook
        if book is None or series.values is None:
            return []
        points, owners = book.features.on_circles(book.features.levelled(series.values.to_numpy()))
        is_drifting = sum_by(owners, 1.0 * drifts(points, self.modules.frames)) > 0
        return list(series.values.columns[is_drifting])

    @cached_property
    def typical_frames(self) -> pd.DataFrame:
        return typical_frames(self.series, self.modules)

    @cached_property
    def time_scales(self) -> pd.DataFrame:
        """The implied time scales of the states and of the modules at many lags, in frames."""
        series, parts = self.series, []
        assert series.windows is not None
        longest = _BEYOND_LAG * max(series.model_lag, series.windows.lag)
        longest = max(min(longest, int(np.diff(series.starts).max()) // 4), 1)
        for lag in sorted({series.model_lag, *(2**k for k in range(longest.bit_length()))}):
            if self.model:
                parts.append(self.model.time_scales(lag).assign(level="modules"))
            if len(series.states) <= _MOST_STATES:
                times = _times_of_states(series, lag)
                part = {"lag": lag, "index": np.arange(len(times)), "timescale": times}
                parts.append(pd.DataFrame(part).assign(level="states"))
        table = pd.concat([part for part in parts if len(part)] or [pd.DataFrame()])
        table = table.reindex(columns=["level", "lag", "index", "timescale", "low", "high"])
        return table.sort_values(["level", "lag"], kind="stable", ignore_index=True)


def _times_of_states(series: Trajectories, lag: int) -> Floats:
    """Count pairs both ways round, which keeps the eigenvalues real where counts are few."""
    size = len(series.states)
    pairs = company(pair_counts(series.frames, series.starts, size, lag, blocks=1, most=_PAIRS))
    seen = np.flatnonzero(pairs.sum(axis=1))
    pairs = pairs[seen][:, seen].toarray()
    roots = np.sqrt(pairs.sum(axis=1))
    values = np.linalg.eigvalsh(pairs / roots / roots[:, None])[::-1][1 : TIMES + 1]
    return times_of(values[values > 0], lag)
