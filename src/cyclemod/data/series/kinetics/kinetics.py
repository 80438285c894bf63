"""`Kinetics`: all that a series says about one partition of its states."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.caching import cached_property
from cyclemod.data.series.kinetics.circulation import module_cycles, with_affinities
from cyclemod.data.series.kinetics.dissipation import Dissipation, dissipation
from cyclemod.data.series.kinetics.markov import TIMES, MarkovModel, times_of
from cyclemod.data.series.kinetics.passages import cores_of, passages
from cyclemod.data.series.kinetics.stays import of_modules, typical_frames
from cyclemod.data.series.pairs import BLOCKS, company, pair_counts, summed
from cyclemod.data.series.trajectories import Trajectories

#: More modules are no coarse model, and their dense matrices would take long.
MOST_IN_MODEL = 50
#: States up to which their own time scales are solved too, from so many pairs at each lag.
_MOST_STATES, _PAIRS = 1000, 2 * 10**6
#: Time scales are followed up to so many times the lag.
_BEYOND_LAG = 16


@dataclass(frozen=True, eq=False)
class Kinetics:
    series: Trajectories
    #: The module of each state.
    labels: Ints
    shortest_stay: int

    @cached_property
    def modules(self) -> Trajectories:
        """The series with modules for states, and without its brief stays."""
        return of_modules(self.series, self.labels, self.shortest_stay)

    @cached_property
    def populations(self) -> Floats:
        """Each module's share of the frames that have a state."""
        return self.modules.populations * self.modules.known_frames / self.series.known_frames

    @cached_property
    def model(self) -> MarkovModel | None:
        return MarkovModel(self.modules) if len(self.modules.states) <= MOST_IN_MODEL else None

    @cached_property
    def _cores(self) -> Ints:
        return cores_of(self.series, self.labels)

    @cached_property
    def _passages(self) -> list[Sparse]:
        return passages(self.series.frames, self.series.starts, self._cores)

    @cached_property
    def cycles(self) -> pd.DataFrame:
        """Brief stays count here, since without them a quick turn would seem to skip a module."""
        raw = self.modules if self.shortest_stay == 1 else of_modules(self.series, self.labels)
        return with_affinities(module_cycles(raw).to_frame(), summed(self._passages))

    @cached_property
    def dissipation(self) -> Dissipation | None:
        """None if the series is too short to cut into blocks."""
        if len(self.series) < 2 * BLOCKS:
            return None
        return dissipation(self.series, self._cores, self._passages)

    @cached_property
    def typical_frames(self) -> pd.DataFrame:
        return typical_frames(self.series, self.modules)

    @cached_property
    def time_scales(self) -> pd.DataFrame:
        """The implied time scales of the states and of the modules at many lags, in frames."""
        series, parts = self.series, []
        assert series.windows is not None
        longest = _BEYOND_LAG * max(series.lag, series.windows.lag)
        longest = max(min(longest, int(np.diff(series.starts).max()) // 4), 1)
        for lag in sorted({series.lag, *(2**k for k in range(longest.bit_length()))}):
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
