"""What differs from each condition to the next, whose series were analysed as one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclemod._utils.words import joined
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.series.kinetics.circulation import module_cycles
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.kinetics.rates import ranked, rate_changes
from cyclemod.data.series.pairs import pair_counts
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError


@dataclass(frozen=True, eq=False)
class Conditions:
    """Each condition's frames, by their states and by their modules."""

    kinetics: Kinetics
    states: list[Trajectories]
    modules: list[Trajectories]

    @classmethod
    def of(cls, kinetics: Kinetics, names: Sequence[str]) -> "Conditions":
        """The trajectories of each condition have names that start with its own."""
        runs = kinetics.series.names
        counts = [sum(f"{run}/".startswith(f"{name}/") for run in runs) for name in names]
        if 0 in counts:
            raise InputError(f"{names[counts.index(0)]} holds no frame")
        states, modules = (_parts(own, counts) for own in (kinetics.series, kinetics.modules))
        return cls(kinetics, states, modules)

    def rates(self, later: int) -> pd.DataFrame:
        """Compare a condition with the one before it."""
        pair = slice(later - 1, later + 1)
        between_modules, labels = _changes(self.modules[pair], "modules"), self.kinetics.labels
        if self.kinetics.series.codebook:  # Made states mean nothing to the user.
            return ranked([between_modules])
        is_alone = np.bincount(labels[labels >= 0]) == 1
        ends = (between_modules[end].to_numpy(int) for end in ("source", "target"))
        is_of_states = np.all([is_alone[modules] for modules in ends], axis=0)
        return ranked([_changes(self.states[pair], "states"), between_modules[~is_of_states]])

    def populations(self, later: int, names: Sequence[str]) -> pd.DataFrame:
        first, second = (series.populations for series in self.modules[later - 1 : later + 1])
        columns = {"module": np.arange(len(first)), "name": names[: len(first)]}
        return pd.DataFrame(columns | {"first": first, "second": second})

    def cycles(self) -> list[Cycles]:
        counts = [len(series.names) for series in self.states]
        return list(map(module_cycles, _parts(self.kinetics.path, counts)))

    def described(self, names: Sequence[str]) -> str:
        first, count = self.states[0], len(self.modules[0].states)
        sizes = [
            f"{name} has {len(own):,} frames" for name, own in zip(names, self.states, strict=True)
        ]
        return (
            f"{joined(sizes)}. They share {len(first.states):,} states in {count:,} modules. Rates "
            f"are per {first.per_time}, and the cycles are between modules."
        )


def _parts(series: Trajectories, counts: list[int]) -> list[Trajectories]:
    return [series.part(*runs) for runs in pairwise(np.cumsum([0, *counts]).tolist())]


def _changes(halves: list[Trajectories], level: str) -> pd.DataFrame:
    states, dt = halves[0].states, halves[0].dt[0]
    first, second = (pair_counts(half.frames, half.starts, len(states), 1) for half in halves)
    return rate_changes(first, second, states, level, lag=1, dt=dt)
