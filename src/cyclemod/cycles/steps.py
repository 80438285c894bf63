"""`Steps`: events or the steps of paths, as they were recorded one by one."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse
from cyclemod._utils.caching import Value, cached_property
from cyclemod.cycles.network import Names


@dataclass(frozen=True, eq=False)
class Steps(Value):
    """Paths lie end to end. Events that belong to no known path stand in the order of time."""

    #: The number of nodes, of which `sources` and `targets` are positions.
    size: int
    sources: Ints
    targets: Ints
    #: What each event moved, or how often a step's path was taken. All are positive.
    amounts: Floats
    #: The number of each step's path or item, ascending. None if that is unknown.
    carriers: Ints | None = None
    #: Numbers, or NumPy's dates.
    times: NDArray[Any] | None = None
    #: The longest round trip that counts, in the unit of `elapsed`.
    within: float = np.inf
    #: The unit of `elapsed`, if it is known.
    unit: str | None = None
    #: The name of each carrier, if they are items.
    items: Names | None = None
    #: The number of each event's period, if periods were asked for, and the name of each number.
    periods: Ints | None = None
    period_names: Names | None = None

    def __len__(self) -> int:
        return len(self.amounts)

    @cached_property
    def elapsed(self) -> Floats:
        """The time since the first event; for dates in seconds."""
        if self.times is None:
            return np.zeros(len(self))
        since = self.times - self.times.min()
        return since / np.timedelta64(1, "s") if since.dtype.kind == "m" else 1.0 * since

    @cached_property
    def continues(self) -> Mask:
        """Mark the steps that start where their carrier's last one ended."""
        assert self.carriers is not None
        joins = (self.carriers[1:] == self.carriers[:-1]) & (self.sources[1:] == self.targets[:-1])
        return np.append(False, joins)

    @cached_property
    def tied_share(self) -> float:
        """The share of the weight, self-loops aside, on events that their times cannot order.

        Those share an instant and an item, or without items an instant and a node.
        """
        assert self.times is not None
        moving = np.flatnonzero(self.sources != self.targets)
        times = self.times[moving]
        repeats = times[1:] == times[:-1]
        if self.carriers is not None:
            repeats &= np.diff(self.carriers[moving]) == 0
        if not repeats.any():
            return 0.0
        is_tied = np.append(repeats, False) | np.append(False, repeats)
        tied = moving[is_tied]
        if self.carriers is None:
            instants = np.cumsum(np.append(True, ~repeats))[is_tied] * self.size
            ends = np.append(instants + self.sources[tied], instants + self.targets[tied])
            tied = tied[pd.Index(ends).duplicated(keep=False).reshape(2, -1).any(axis=0)]
        return float(self.amounts[tied].sum() / self.amounts[moving].sum())

    def summed(self) -> Sparse:
        return Sparse((self.amounts, (self.sources, self.targets)), shape=(self.size, self.size))

    def at(self, chosen: Ints | Mask) -> "Steps":
        """Return some of the steps, or all in another order."""
        columns = {name: getattr(self, name) for name in COLUMNS}
        return replace(self, **{k: v[chosen] for k, v in columns.items() if v is not None})


#: The fields that have an entry for each step.
COLUMNS = ("sources", "targets", "amounts", "carriers", "times", "periods")
