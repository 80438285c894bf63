"""Events and paths as kinds of input. Their network keeps their steps as its `origin`."""

from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, group_by
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.loops import Loops
from cyclemod.cycles.network import Network
from cyclemod.cycles.recorded import RecordedCycles, recorded_cycles
from cyclemod.cycles.reweighting import random_shares
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.tracing import routes_of
from cyclemod.data import cycle_errors
from cyclemod.data.account import Account, Found
from cyclemod.data.circulation.gauges import Basis, Gauge, OnLoops
from cyclemod.data.circulation.markov import markov_walks
from cyclemod.data.data import Data, Period
from cyclemod.data.nulls import rewired
from cyclemod.data.recorded.account import EventsAccount, PathsAccount
from cyclemod.data.recorded.chance import markov_loops, rewired_events, shuffled_loops
from cyclemod.data.ties import Ties, counted_ties, event_ties
from cyclemod.errors import InputError
from cyclemod.options import SamplingOptions


@dataclass(frozen=True, eq=False)
class Paths(Data):
    """Many short walks. `Items` and `Events` override what differs."""

    steps: Steps

    kind, is_markov_chain, resamples_cycles = "paths", False, False
    own_source: ClassVar[Source] = "paths"
    basis: ClassVar[Basis] = "observed"

    @classmethod
    def claim(cls, given: Any) -> Data | None:
        if not (isinstance(given, Network) and isinstance(steps := given.origin, Steps)):
            return None
        kind = Paths if steps.times is None else Events if steps.carriers is None else Items
        return kind(given, steps)

    def decompose(self, options: SamplingOptions) -> Cycles:
        cause = f"does not apply with --{self.kind}: the cycles are those that happened"
        options.refuse(["method", "steps", "tolerance", "max_steps", "open"], cause)
        return recorded_cycles(self.network, self.steps, self.own_source)

    def decomposed_like(self, cycles: Cycles, seed: int) -> Cycles:
        return self.decompose(SamplingOptions())

    def by_chance(self, seed: int, effort: float = 1) -> Loops:
        return markov_loops(self.steps, seed, effort, network=self.network)

    def gauge(self, cycles: Cycles) -> Gauge:
        assert isinstance(cycles, RecordedCycles)
        return OnLoops(self.basis, cycles.loops, self.by_chance)

    def ties(self) -> Ties | None:
        """A path counts at a node as it enters and as it leaves."""
        return counted_ties(self.network.weights, 2) if self.has_counts else None

    def cycle_variances(self, cycles: Cycles, chosen: Ints) -> Floats | None:
        ties = self.ties()
        return None if ties is None else cycle_errors.of_trips(cycles, chosen, ties)

    def check_resampling(self, cycles: Cycles) -> None:
        if self.steps.times is None and (self.steps.amounts % 1).any():
            raise InputError("--bootstrap resamples paths, so their weights must be whole numbers")

    def _random_factors(self, rng: np.random.Generator) -> Floats:
        """Return a factor with mean 1 for each step. Steps that belong together share it."""
        starts = ~self.steps.continues
        counts = self.steps.amounts[starts]
        return np.asarray((random_shares(rng, counts) / counts)[np.cumsum(starts) - 1])

    def resampled(self, cycles: Cycles, rng: np.random.Generator) -> Cycles:
        return recorded_cycles(self.network, self.steps, self.own_source, self._random_factors(rng))

    def _null_steps(self, rng: np.random.Generator) -> Steps:
        return markov_walks(self.steps, rewired(self.network, rng).weights, rng)

    def null(self, rng: np.random.Generator) -> Network:
        steps = self._null_steps(rng)
        return Network(self.network.nodes, steps.summed(), self.network.kind, origin=steps)

    def account(self, found: Found) -> Account:
        return PathsAccount(found, self.steps)


@dataclass(frozen=True, eq=False)
class Items(Paths):
    """Events whose carrier is known, so that they form paths."""

    kind = "time"

    def ties(self) -> Ties:
        return event_ties(self.steps, self.steps.amounts.max())

    @property
    def has_periods(self) -> bool:
        return self.steps.periods is not None

    def periods(self) -> list[Period]:
        numbers, names = self.steps.periods, self.steps.period_names
        if numbers is None or names is None:
            return []
        starts, events = group_by(numbers, len(names))
        if np.count_nonzero(np.diff(starts)) < 2:
            raise InputError("--loops drop leaves events in only one period")
        parts = zip(names, np.split(events, starts[1:-1]), strict=True)
        return [self._period(name, chosen, len(names)) for name, chosen in parts if len(chosen)]

    def _period(self, name: Any, chosen: Ints, count: int) -> Period:
        """The periods share the effort that the whole spends on chance."""
        steps = self.steps.at(chosen)
        part = type(self)(Network(self.network.nodes, steps.summed()), steps)

        def gauge() -> Gauge:
            loops = Loops.of(routes_of(steps), part.network.weights)
            return OnLoops(self.basis, loops, partial(part.by_chance, effort=1 / count))

        return Period(name, part.network, event_ties(steps, self.steps.amounts.max()), gauge)

    def _random_factors(self, rng: np.random.Generator) -> Floats:
        assert self.steps.carriers is not None
        return random_shares(rng, int(self.steps.carriers[-1]) + 1)[self.steps.carriers]

    def account(self, found: Found) -> Account:
        return EventsAccount(found, self.steps, self.by_chance)


@dataclass(frozen=True, eq=False)
class Events(Items):
    """Events whose amounts are traced, as nothing tells which went where."""

    own_source, basis = "events", "traced"

    def by_chance(self, seed: int, effort: float = 1) -> Loops:
        return shuffled_loops(self.steps, seed, effort, network=self.network)

    def _random_factors(self, rng: np.random.Generator) -> Floats:
        count = len(self.steps)
        return random_shares(rng, BATCHES)[np.arange(count) * BATCHES // count]

    def _null_steps(self, rng: np.random.Generator) -> Steps:
        return rewired_events(self.steps, self.network, rng)
