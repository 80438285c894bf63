"""What differs between two conditions, whose series were analysed as one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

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
        cut = sum(f"{run}/".startswith(f"{names[0]}/") for run in runs)
        if cut in (0, len(runs)):
            raise InputError(f"{names[bool(cut)]} holds no frame")
        states, modules = (
            [series.part(0, cut), series.part(cut, len(runs))]
            for series in (kinetics.series, kinetics.modules)
        )
        return cls(kinetics, states, modules)

    def rates(self) -> pd.DataFrame:
        between_modules, labels = _changes(self.modules, "modules"), self.kinetics.labels
        if self.kinetics.series.codebook:  # Made states mean nothing to the user.
            return ranked([between_modules])
        is_alone = np.bincount(labels[labels >= 0]) == 1
        ends = (between_modules[end].to_numpy(int) for end in ("source", "target"))
        is_of_states = np.all([is_alone[modules] for modules in ends], axis=0)
        return ranked([_changes(self.states, "states"), between_modules[~is_of_states]])

    def populations(self, names: Sequence[str]) -> pd.DataFrame:
        first, second = (series.populations for series in self.modules)
        columns = {"module": np.arange(len(first)), "name": names[: len(first)]}
        return pd.DataFrame(columns | {"first": first, "second": second})

    def cycles(self) -> list[Cycles]:
        path, cut = self.kinetics.path, len(self.states[0].names)
        return [module_cycles(path.part(*runs)) for runs in ((0, cut), (cut, len(path.names)))]

    def described(self, names: Sequence[str]) -> str:
        (first, second), count = self.states, len(self.modules[0].states)
        return (
            f"First: {names[0]}, {len(first):,} frames. Second: {names[1]}, {len(second):,} "
            f"frames. They share {len(first.states):,} states in {count:,} modules. Rates are per "
            f"{first.per_time}, and the cycles are between modules."
        )


def _changes(halves: list[Trajectories], level: str) -> pd.DataFrame:
    states, dt = halves[0].states, halves[0].dt[0]
    first, second = (pair_counts(half.frames, half.starts, len(states), 1) for half in halves)
    return rate_changes(first, second, states, level, lag=1, dt=dt)
