"""A time series as a kind of input: with its frames, or only with the steps that were counted."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import note
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.data.account import Account, Found
from cyclemod.data.circulation.gauges import Gauge
from cyclemod.data.data import Changes, Data
from cyclemod.data.decomposition import cycles_of
from cyclemod.data.series.account import SeriesAccount, StepsAccount
from cyclemod.data.series.by_time import by_time, resampled
from cyclemod.data.series.circulation import observed
from cyclemod.data.series.counting import Counting, Windows
from cyclemod.data.series.erasure import erase_loops
from cyclemod.data.series.kinetics.rates import changes_of_counts
from cyclemod.data.series.preparing import prepared
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.data.ties import Ties, counted_ties
from cyclemod.options import SamplingOptions, SearchOptions
from cyclemod.search.partition import Partition


@dataclass(frozen=True, eq=False)
class CountedSteps(Data):
    """A series as its network and its saved cycles know it."""

    counting: Counting

    is_markov_chain = False

    @classmethod
    def claim(cls, given: Any) -> Data | None:
        if isinstance(given, Network) and isinstance(given.origin, Counting):
            return cls(given, given.origin)
        return None

    def decompose(self, options: SamplingOptions) -> Cycles:
        """An open flow takes the counts as a network's weights, and forgets their order in time."""
        return cycles_of(self._with(self.network, None) if options.open else self.network, options)

    def recommended(self, options: SearchOptions) -> Partition | None:
        windows = self.counting.windows
        return by_time(self.network, windows, options) if windows else None

    def gauge(self, cycles: Cycles) -> Gauge:
        return observed(cycles, self.counting.runs) if cycles.is_observed else super().gauge(cycles)

    def no_modules(self, consequence: str = "") -> str:
        if not (windows := self.counting.windows):
            return super().no_modules(consequence)
        if windows.oscillates:  # Another warning names the methods that cut it into arcs.
            return "The series has no modules: it runs round and round one cycle."
        return (
            "The series has no modules: no group of states holds it and has a border to the rest."
            + consequence
        )

    def ties(self) -> Ties | None:
        """A visit counts as it begins and as it ends, and once for each frame of the lag."""
        return counted_ties(self.network.weights, 2 * self.counting.lag)

    def with_counts(self, counts: Floats, rng: np.random.Generator) -> Network:
        if windows := self.counting.windows:
            windows = resampled(windows, rng.spawn(1)[0])
        return self._with(super().with_counts(counts, rng), windows)

    def null(self, rng: np.random.Generator) -> Network:
        """The series' own windows would give its modules away."""
        null = super().null(rng)
        return self._with(null, self.counting.windows and Windows(1, (null.weights,)))

    def _with(self, network: Network, windows: Windows | None) -> Network:
        return replace(network, origin=replace(self.counting, windows=windows))

    def changes_to(self, other: Data) -> Changes:
        """Two series that were run apart compare if they count the same steps, loops and all."""
        if not isinstance(other, CountedSteps):
            return Changes()
        first, second, warnings = self.counting, other.counting, []
        has_made_states = first.has_made_states or second.has_made_states
        is_same = self.network.fingerprint == other.network.fingerprint
        if not (shares_nodes := is_same or not has_made_states):
            warnings.append(
                "The states were made from each series on its own, so the same number may mean "
                "another state. Compare the series themselves with --sequence, for shared states."
            )
        if first.frame_time and second.frame_time and first.frame_time.differs(second.frame_time):
            warnings.append(
                f"The frames of the first series are {first.frame_time} apart, and those of the "
                f"second {second.frame_time}. So their cycle weights do not compare, and their "
                "rates are left out."
            )
        count_alike = first.keeps_loops and second.keeps_loops and first.lag == second.lag
        if warnings or has_made_states or not count_alike:
            return Changes(warnings, shares_nodes=shares_nodes)
        return Changes(rates=changes_of_counts(self.network, other.network, first.lag))

    def account(self, found: Found) -> Account:
        return StepsAccount(found, self.counting.lag)


@dataclass(frozen=True, eq=False)
class Series(CountedSteps):
    trajectories: Trajectories

    kind, own_source = "sequence", "sequence"

    @classmethod
    def claim(cls, given: Any) -> Data | None:
        if not isinstance(given, Trajectories):
            return None
        series = prepared(given)
        return cls(series.network, cast(Counting, series.network.origin), series)

    @property
    def as_read(self) -> Trajectories:
        return self.trajectories

    def decompose(self, options: SamplingOptions) -> Cycles:
        if options.open:
            note(
                "--open splits the counts of transitions, so a path need not have occurred as such."
            )
        elif options.method == "sample":
            cause = "does not apply: a sequence has its own steps"
            options.refuse(["steps", "tolerance", "max_steps"], cause)
            return erase_loops(self.trajectories)
        return super().decompose(options)

    def account(self, found: Found) -> Account:
        return SeriesAccount(found, self.counting.lag, self.trajectories)
