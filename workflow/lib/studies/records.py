"""The results of a study's stages."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from common.arrays import Floats, Ints
from common.settings import Settings
from cyclemod import Cycles, InputError, Trajectories


@dataclass(frozen=True, eq=False)
class Case:
    """One input. Its items are the nodes of a network, or the frames of a series."""

    #: A `Network` or `Trajectories`. A generator may give a table, which is then read.
    data: Any
    #: For each level that the input was built with, the group of each item, or -1.
    levels: Ints | None = None
    #: The one-way cluster of each node, or -1.
    decoys: Ints | None = None
    #: What else a generator knows, for the measures.
    truth: Settings = field(default_factory=dict)
    #: The seed that it was drawn with. Cases that share it differ at most in their states.
    draw: int | None = None

    def of_items(self, by_node: Ints) -> Ints:
        """Give each frame of a series the label of its state, and a gap -1."""
        is_series = isinstance(self.data, Trajectories)
        return np.append(by_node, -1).astype(np.int32)[self.data.frames] if is_series else by_node

    def known(self, key: str) -> Any:
        if key not in self.truth:
            raise InputError(f"it needs a generated input whose `{key}` is known")
        return self.truth[key]


@dataclass(frozen=True, eq=False)
class Run:
    """The cycles of one input after so many steps; infinity stands for exact weights."""

    seed: int
    steps: float
    cycles: Cycles | None
    #: The part of a series that they come from, unless it is the whole.
    stretch: Trajectories | None = None
    error: str = ""


@dataclass(frozen=True, eq=False)
class Answer:
    """What one method made of one run."""

    seed: int
    steps: float
    method: str
    #: For each partition that it offers, the module of each item; none if it failed.
    levels: list[Ints]
    #: Its columns in scores.csv.
    figures: Settings
    #: Which modules passed the test of significance, if there was one.
    significant: list[bool] | None = None
    #: For our methods on exact weights, the table of `Modules.affiliations`.
    affiliations: pd.DataFrame | None = None
    #: A peer's own transition matrix between its modules.
    chain: Floats | None = None

    @classmethod
    def failed(cls, run: Run, method: str, cause: object) -> "Answer":
        if not run.error:  # Else it has been said.
            warnings.warn(f"{method} gave no result on some runs: {cause}.", stacklevel=2)
        return cls(run.seed, run.steps, method, [], {"error": str(cause)})


def by_seed(cases: list[Case], seeds: list[int]) -> dict[int, Case]:
    """An input has one case, or one for each seed."""
    return dict(zip(seeds, cases * len(seeds) if len(cases) == 1 else cases, strict=True))
