"""`Loops`: the closed cycles in some weights, and the share of those weights that they carry."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, inside_of, sum_by, without_diagonal
from cyclemod.cycles.sums import common_label
from cyclemod.cycles.tracing import Routes, distinct

#: The upper ends of the ranges in which durations are counted. The first holds only 0.
OCTAVES = np.append(0, 2.0 ** np.arange(-63, 128))


def by_octave(durations: Floats, weights: Floats) -> Floats:
    places = np.searchsorted(OCTAVES[:-1], durations, "right") * (durations > 0)
    return np.bincount(places, weights, len(OCTAVES))


class Loops(NamedTuple):
    #: Cycle k is nodes[starts[k]:starts[k + 1]].
    starts: Ints
    nodes: Ints
    #: In the unit of `edges`.
    amounts: Floats
    #: All the weight, on cycles or not.
    edges: Sparse
    #: The weight on round trips, by the first of `OCTAVES` that is above their duration.
    by_octave: Floats | None = None

    @classmethod
    def of(cls, routes: Iterable[Routes], edges: Sparse) -> "Loops":
        carried = np.zeros(len(OCTAVES))

        def closed() -> Iterator[tuple[Ints, Ints, Floats]]:
            for trips in map(Routes.round_trips, routes):
                carried[:] += by_octave(trips.durations, trips.amounts * np.diff(trips.starts))
                yield trips.starts, trips.nodes, trips.amounts[None]

        starts, nodes, sums = distinct(closed())
        return cls(starts, nodes, sums[0], edges, carried)

    def shares(self, labels: Ints, count: int) -> Floats:
        """Return the share of each module's own weight that is on cycles wholly inside it."""
        lengths = np.diff(self.starts)
        homes = common_label(self.starts, self.nodes, labels)
        closed = sum_by(homes, self.amounts * lengths * (lengths > 1), count)
        inside = inside_of(without_diagonal(self.edges), labels)
        return share_of(closed, sum_by(labels, inside.sum(axis=1), count))


def share_of(some: Floats, whole: Floats) -> Floats:
    """Return NaN for a share of nothing. Rounding keeps sums in another order from differing."""
    shares = np.divide(some, whole, out=np.full(len(whole), np.nan), where=whole > 0)
    return np.round(shares, 10).clip(max=1)
