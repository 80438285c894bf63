"""`RecordedCycles`: the round trips and one-way paths that events or paths really took."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse, order_by, significant
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.open_cycles import OpenCycles, is_path, rebuilt_weights, split
from cyclemod.cycles.open_flow import with_ends, without_flow
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.sums import next_entries, select
from cyclemod.cycles.tracing import distinct, routes_of


@dataclass(frozen=True, eq=False, repr=False)
class RecordedCycles(OpenCycles):
    """Each cycle starts at a node from which some amount really went round it."""

    #: The mean duration of each cycle's round trips, if the steps have times.
    durations: Floats | None = field(kw_only=True)

    @classmethod
    def of(cls, network: Network, whole: Cycles, durations: Floats | None) -> "RecordedCycles":
        return cls(**split(network, whole).__getstate__(), durations=durations)

    @property
    def total_weights(self) -> Sparse:
        return self.network.weights

    @property
    def _through_nodes(self) -> Floats:
        """An event that stays at its node has not left, and so has not come back."""
        return np.asarray(self._amounts * (self.whole.lengths > 1))

    @cached_property
    def heaviest(self) -> Ints:
        """The cycles by falling weight, then by length. Amounts compare across components."""
        return order_by(-significant(self.loops.amounts), self.lengths)

    def paths(self, chosen: Ints) -> list[list[Hashable]]:
        starts, nodes = select(self.starts, self.nodes, chosen)
        names, borders = self.network.nodes[nodes].tolist(), starts.tolist()
        return [names[first:last] for first, last in pairwise(borders)]

    def between(self, labels: Ints) -> Cycles:
        """Return the loops that the round trips make from module to module."""
        count, modules = int(labels.max()) + 1, labels[self.nodes].astype(np.int32)
        cycle = np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)
        following = modules[next_entries(self.starts)] if len(self) else modules
        steps = Steps(count, modules, following, self.loops.amounts[cycle], cycle)
        steps = steps.at((modules != following) & (modules >= 0) & (following >= 0))
        network = Network(name_array(range(count)), steps.summed(), "flows")
        if not len(steps):
            return Cycles.none(network)
        found = recorded_cycles(network, steps, self.source)
        return Cycles(found.network, found.starts, found.nodes, found.weights, self.source)

    def table(self, pick: Callable[[Cycles, Ints], Ints]) -> pd.DataFrame:
        table = super().table(pick)
        if self.durations is None:
            return table
        return table.assign(duration=pd.Series(self.durations[pick(self, self.heaviest)]))


def recorded_cycles(
    network: Network, steps: Steps, source: Source, factors: Floats | None = None
) -> RecordedCycles:
    """Trace the steps. With `factors`, each route counts by that of its last step."""

    def weighed() -> Iterator[tuple[Ints, Ints, Floats]]:
        for routes in routes_of(steps):
            amounts = routes.amounts * (1 if factors is None else factors[routes.lasts])
            yield routes.starts, routes.nodes, np.array([amounts, amounts * routes.durations])

    starts, nodes, (amounts, spent) = distinct(weighed())
    network, passes = without_flow(network), is_path(starts, nodes, len(network))
    if factors is not None:
        network = replace(network, weights=rebuilt_weights(network.weights, starts, nodes, amounts))
    entries, exits = (
        np.bincount(nodes[places[passes]], amounts[passes], len(network))
        for places in (starts[:-1], starts[1:] - 2)
    )
    joined = with_ends(network.weights, entries, exits)
    units = joined.walk.unit[joined.components.labels[nodes[starts[:-1]]]]
    durations = None if steps.times is None else (spent / amounts)[~passes]
    whole = Cycles(joined, starts, nodes, amounts / units, source)
    return RecordedCycles.of(network, whole, durations)
