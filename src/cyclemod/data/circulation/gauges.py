"""The ways to measure what comes back. An input picks the one that its data supports."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal, Protocol

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Sparse,
    inside_of,
    keep_entries,
    rows_of,
    sum_by,
    with_data,
    without_diagonal,
)
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import collected
from cyclemod.cycles.largest import largest_circulation
from cyclemod.cycles.loops import Loops, share_of
from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.open_cycles import OpenCycles, sample_openly
from cyclemod.data.circulation.directions import turned_copies

#: What a figure of return rests on. docs/verdict.md explains each.
Basis = Literal["largest", "memoryless", "traced", "observed"]

#: Steps of the open walk for each edge with a random direction.
_STEPS_PER_EDGE = 5


class Gauge(Protocol):
    """Each share is of the weight inside a module, self-loops aside, and NaN if there is none."""

    @property
    def basis(self) -> Basis: ...

    def circulating(self, labels: Ints, count: int) -> Floats: ...

    def expected(self, labels: Ints, count: int, seed: int) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Largest:
    """The most that cycles can carry, against the same with random directions."""

    weights: Sparse

    basis: ClassVar[Basis] = "largest"

    def circulating(self, labels: Ints, count: int) -> Floats:
        return _largest_shares(_inside(self.weights, labels), labels, count)

    def expected(self, labels: Ints, count: int, seed: int) -> Floats:
        inside = _inside(self.weights, labels)
        if not inside.nnz:
            return np.full(count, np.nan)
        copies, originals = turned_copies(inside, labels, seed)
        return _largest_shares(copies, labels[originals], count)


def _inside(weights: Sparse, labels: Ints) -> Sparse:
    """Return the edges inside modules. Each module's heaviest is 1, which keeps the sums finite."""
    inside = inside_of(without_diagonal(weights), labels)
    inside = keep_entries(inside, labels[inside.indices] >= 0)
    homes, heaviest = labels[inside.indices], np.zeros(labels.max() + 1)
    np.maximum.at(heaviest, homes, inside.data)
    return with_data(inside, np.maximum(inside.data / heaviest[homes], FLOOR))


def _largest_shares(inside: Sparse, labels: Ints, count: int) -> Floats:
    carried = sum_by(labels, largest_circulation(inside), count)
    return share_of(carried, sum_by(labels, inside.sum(axis=1), count))


@dataclass(frozen=True, eq=False)
class OnLoops:
    """What lies on the loops that were found, against those of a random copy of the data."""

    basis: Basis
    found: Loops
    #: Takes a seed.
    by_chance: Callable[[int], Loops]

    def circulating(self, labels: Ints, count: int) -> Floats:
        return self.found.shares(labels, count)

    def expected(self, labels: Ints, count: int, seed: int) -> Floats:
        return self.null(seed).shares(labels, count)

    @kept_on_owner
    def null(self, seed: int) -> Loops:
        with collected():  # What is said of a random copy is no news about the data.
            return self.by_chance(seed)


def memoryless(cycles: OpenCycles) -> OnLoops:
    """What the open walk returns, against the same with random directions."""
    return OnLoops("memoryless", cycles.loops, partial(_turned_loops, cycles.network.weights))


def _turned_loops(weights: Sparse, seed: int) -> Loops:
    whole = np.zeros(weights.shape[0], np.int64)
    if not (edges := _inside(weights, whole)).nnz:
        return Loops(np.zeros(1, np.int64), np.empty(0, np.int32), np.empty(0), edges)
    copies, originals = turned_copies(edges, whole, seed)
    steps = max(limits.FEWEST_STEPS, _STEPS_PER_EDGE * copies.nnz)
    found = sample_openly(Network(name_array(originals), copies), steps, seed, 1).loops
    ends = originals[rows_of(found.edges)], originals[found.edges.indices]
    summed = Sparse((found.edges.data, ends), shape=weights.shape)
    return found._replace(nodes=originals[found.nodes].astype(np.int32), edges=summed)
