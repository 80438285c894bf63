"""The single round trips of events, and the times that they took."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, order_by, significant, without_diagonal
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.loops import OCTAVES, Loops, by_octave
from cyclemod.cycles.network import Network
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.sums import select
from cyclemod.cycles.tracing import distinct, routes_of


@dataclass(frozen=True, eq=False)
class Trips:
    network: Network
    events: Steps
    #: Trip k consists of the events hops[starts[k]:starts[k + 1]].
    starts: Ints
    hops: Ints
    amounts: Floats

    @classmethod
    def of(cls, network: Network, events: Steps) -> "Trips":
        trips = (routes.round_trips() for routes in routes_of(events))
        starts, hops, sums = distinct((t.starts, t.steps, t.amounts[None]) for t in trips)
        return cls(network, events, starts, hops, sums[0])

    def __len__(self) -> int:
        return len(self.amounts)

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def _ends(self) -> tuple[Ints, Ints]:
        return self.hops[self.starts[:-1]], self.hops[self.starts[1:] - 1]

    @cached_property
    def durations(self) -> Floats:
        first, last = self._ends
        return np.asarray(self.events.elapsed[last] - self.events.elapsed[first])

    @cached_property
    def median_duration(self) -> float:
        """The time within which half of the weight on round trips comes back."""
        if not len(self):
            return np.nan
        carried = self.amounts * self.lengths
        return float(np.quantile(self.durations, 0.5, weights=carried, method="inverted_cdf"))

    @cached_property
    def heaviest(self) -> Ints:
        """The trips by falling weight, then by their start."""
        return order_by(-significant(self.amounts), self.events.elapsed[self._ends[0]])

    def table(self, chosen: Ints) -> pd.DataFrame:
        events, (starts, hops) = self.events, select(self.starts, self.hops, chosen)
        assert events.times is not None
        times = pd.Series(events.times[hops])
        shown = times.astype(str) if times.dtype.kind == "M" else times

        def by_trip(values: list[Any]) -> pd.Series:
            return pd.Series([values[a:b] for a, b in pairwise(starts.tolist())], dtype=object)

        table = {
            "nodes": by_trip(self.network.nodes[events.sources[hops]].tolist()),
            "start": events.times[hops[starts[:-1]]],
            "end": events.times[hops[starts[1:] - 1]],
            "weight": self.amounts[chosen],
            "times": by_trip(shown.tolist()),
        }
        if events.items is not None and events.carriers is not None:
            table["item"] = pd.Series(
                events.items[events.carriers[hops[starts[:-1]]]], dtype=object
            )
        return pd.DataFrame(table)

    def return_times(self, by_chance: Loops) -> pd.DataFrame:
        """Return the share of all weight, self-loops aside, on the trips of each range of times."""
        assert by_chance.by_octave is not None
        observed = by_octave(self.durations, self.amounts * self.lengths), self.network.weights
        share, expected = (
            carried / (without_diagonal(edges).sum() or 1)
            for carried, edges in (observed, (by_chance.by_octave, by_chance.edges))
        )
        is_used = share + expected > 0
        is_used[1:] = (
            np.maximum.accumulate(is_used[1:]) & np.maximum.accumulate(is_used[:0:-1])[::-1]
        )
        columns = {"from": np.append(0, OCTAVES[:-1]), "to": OCTAVES}
        table = pd.DataFrame(columns | {"share": share, "expected": expected})
        return table[is_used].reset_index(drop=True)
