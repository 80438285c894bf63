"""What a peer is given, and what it gives back."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from common.arrays import Floats, Ints, Sparse
from common.settings import Settings
from cyclemod import InputError, Network, Trajectories
from studies.records import Case


class Found(NamedTuple):
    #: For each partition that it offers, the module of each node or of each frame.
    levels: list[Ints]
    #: For a series, its own estimate of the chances to move between its modules in a frame.
    chain: Floats | None = None


@dataclass(frozen=True)
class Task:
    case: Case
    #: What it may learn from: the network, or a stretch of the series. It never sees our sample.
    seen: Network | Trajectories
    options: Settings
    seed: int

    @property
    def weights(self) -> Sparse:
        """A copy, since our arrays are read-only and a peer may write to what it gets."""
        network = self.seen.network if isinstance(self.seen, Trajectories) else self.seen
        weights = network.weights.copy()
        if self.options.get("tempered"):
            weights = weights.sqrt()
            weights.setdiag(0)
            weights.eliminate_zeros()
        return weights

    @property
    def series(self) -> Trajectories:
        if not isinstance(self.seen, Trajectories):
            raise InputError("it is a method for time series")
        return self.seen

    @property
    def count(self) -> int:
        """The number of modules, for a peer that must be told: by default the true one."""
        if "modules" in self.options:
            return int(self.options["modules"])
        if self.case.levels is None:
            raise InputError("it must be given `modules`, or an input with labels")
        return len(set(self.case.levels[0].tolist()) - {-1})

    def by_node(self, levels: Iterable[Any]) -> Found:
        """Take the modules of the nodes. In a series, each frame gets that of its state."""
        return Found([self.case.of_items(np.asarray(level)) for level in levels])
