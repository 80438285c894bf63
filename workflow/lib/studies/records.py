"""The results of a study's stages."""

from dataclasses import dataclass
from typing import Any

from cyclemod._utils.arrays import Ints
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.search.partition import Partition

Settings = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Case:
    """One input. A random generator makes one for each seed, and so do measurements."""

    data: Network | Trajectories
    #: A row of groups for each level that the network was built with. Nodes with -1 have none.
    levels: Ints | None = None
    #: The one-way cluster of each node, or -1.
    decoys: Ints | None = None

    @property
    def count(self) -> int:
        """The number of groups at the finest level."""
        if self.levels is None:
            raise InputError("this method must be given `modules`, or an input with labels")
        return len(set(self.levels[0].tolist()) - {-1})


@dataclass(frozen=True, eq=False)
class Run:
    """The cycles of one input after so many steps; infinity stands for exact weights."""

    seed: int
    steps: float
    cycles: Cycles | None
    seconds: float = 0.0
    error: str = ""


@dataclass(frozen=True, eq=False)
class Answer:
    """What one method made of one run."""

    seed: int
    steps: float
    method: str
    #: A row of labels for each partition that it offers; none if it failed.
    levels: list[Ints]
    #: Its columns in scores.csv.
    figures: Settings
    #: For our methods, what they found.
    partition: Partition | None = None
    #: Which modules passed the test of significance, if there was one.
    significant: list[bool] | None = None


def case_of(cases: list[Case], seeds: list[int], seed: int) -> Case:
    return cases[seeds.index(seed) if len(cases) > 1 else 0]
