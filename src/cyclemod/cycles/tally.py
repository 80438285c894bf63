"""Lists of weighted cycles, and the bookkeeping that counts and merges them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, Sparse, offsets
from cyclemod.cycles import kernels
from cyclemod.cycles.sums import trace_rings

#: Most entries reserved on a guess, 1 GB, since the system may refuse more even if it stays unused.
_MOST_RESERVED = 2**28


@dataclass(frozen=True, eq=False)
class Tally:
    """Cycles and their weights; cycle k is nodes[starts[k]:starts[k + 1]]."""

    starts: Ints
    nodes: Ints
    weights: Floats
    #: A hash of each cycle's edges; see `kernels`.
    names: Ints

    @classmethod
    def of(cls, starts: Ints, nodes: Ints, weights: Floats) -> "Tally":
        starts, nodes = starts.astype(np.int64, copy=False), nodes.astype(np.int32, copy=False)
        return cls(starts, nodes, weights, kernels.name_cycles(starts, nodes, False))

    @classmethod
    def rings(cls, edges: Sparse, firsts: Ints, lengths: Ints, flows: Floats | int) -> "Tally":
        """Return the rings through `firsts`, whose nodes have one edge each, given their flows."""
        nodes = trace_rings(edges.indptr, edges.indices, firsts, lengths)
        return cls.of(offsets(lengths), nodes, flows / lengths)

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    def renamed(self, numbers: Ints) -> "Tally":
        """Return the same cycles with node x called numbers[x]; `numbers` must ascend."""
        if numbers[-1] == len(numbers) - 1:
            return self
        return Tally.of(self.starts, numbers.astype(np.int32)[self.nodes], self.weights)


def concatenate(tallies: Sequence[Tally]) -> Tally:
    """Put tallies end to end, without merging equal cycles."""
    if len(tallies) == 1:
        return tallies[0]
    return Tally(
        offsets(np.concatenate([tally.lengths for tally in tallies])),
        np.concatenate([tally.nodes for tally in tallies]),
        np.concatenate([tally.weights for tally in tallies]),
        np.concatenate([tally.names for tally in tallies]),
    )


class Chains:
    """For each of several trajectories, the distinct nodes that it has visited and not erased."""

    def __init__(self, roots: Ints) -> None:
        self.nodes = roots.astype(np.int32)[:, None].copy()
        self.prefix: Ints = np.zeros(self.nodes.shape, np.uint64)
        self.depths = np.ones(len(roots), np.int64)

    @property
    def ends(self) -> Ints:
        return self.nodes[np.arange(len(self.depths)), self.depths - 1]

    def reserve(self, size: int) -> None:
        shape, used = (len(self.depths), size), self.depths.max()
        nodes, prefix = np.empty(shape, np.int32), np.empty(shape, np.uint64)
        nodes[:, :used], prefix[:, :used] = self.nodes[:, :used], self.prefix[:, :used]
        self.nodes, self.prefix = nodes, prefix


class Counter:
    """A growing table of distinct cycles on `size` nodes.

    `entries` is a guess at their total length. Memory that stays unused is never touched.
    """

    def __init__(self, size: int, entries: int = 0) -> None:
        self.place = np.zeros(size, np.uint32)
        self.count = 0
        self.store: kernels.Store = (
            np.full(64, -1, np.int32),
            np.empty(0, np.uint64),
            np.empty(0),
            np.zeros(1, np.int64),
            np.empty(min(entries, _MOST_RESERVED), np.int32),
        )

    def erase(
        self, chains: Chains, paths: Ints, weight: float, lengths: Ints | None = None
    ) -> None:
        """Extend each chain by its row of `paths`, and add `weight` for each cycle that closes."""
        needed = min(int(chains.depths.max()) + paths.shape[1], len(self.place))
        if needed > chains.nodes.shape[1]:
            chains.reserve(min(2 * needed, len(self.place)))
        lengths = np.full(len(paths), paths.shape[1]) if lengths is None else lengths
        state = (chains.nodes, chains.prefix, chains.depths)
        lane = 0
        while lane < len(paths):
            if weight:
                self._make_room(lengths[lane], chains.depths[lane] + lengths[lane])
            self.count, lane = kernels.erase(
                paths, lengths, state, self.place, weight, self.store, self.count, lane
            )

    def _make_room(self, cycles: int, entries: int) -> None:
        slots, names, weights, starts, nodes = self.store
        count, needed = self.count, self.count + int(cycles)
        if needed > len(names):
            size = 1 << needed.bit_length()
            names, weights = (_grown(values[:count], size) for values in (names, weights))
            starts, slots = _grown(starts[: count + 1], size + 1), np.full(2 * size, -1, np.int32)
            kernels.rehash(slots, names[:count])
        if starts[count] + entries > len(nodes):
            nodes = _grown(nodes[: starts[count]], max(starts[count] + entries, 2 * len(nodes)))
        self.store = slots, names, weights, starts, nodes

    def absorb(self, tally: Tally) -> Ints:
        """Add the tally's cycles, without their weights, and return their numbers here."""
        numbers = np.empty(len(tally.names), np.int32)
        self._make_room(len(numbers), len(tally.nodes))
        self.count = kernels.absorb(
            self.store, self.count, tally.names, tally.starts, tally.nodes, numbers
        )
        entries = self.store[3][self.count]
        limits.check("nodes on distinct cycles (lower --steps)", entries, limits.CYCLE_ENTRIES)
        return numbers

    def tally(self) -> Tally:
        _, names, weights, starts, nodes = self.store
        count = self.count
        return Tally(starts[: count + 1], nodes[: starts[count]], weights[:count], names[:count])


def _grown(filled: Ints, size: int) -> Ints:
    larger = np.empty(size, filled.dtype)
    larger[: len(filled)] = filled
    return larger


def merge(batches: Iterable[Tally], entries: int = 0) -> tuple[Tally, Sparse]:
    """Return the distinct cycles with their mean weights, and the batch-by-cycle weights."""
    counter = Counter(0, entries)
    numbers, weights = [], []
    for batch in batches:
        numbers.append(counter.absorb(batch))
        weights.append(batch.weights.copy())
    starts = offsets(np.array([len(batch) for batch in numbers]))
    table = Sparse(
        (np.concatenate(weights), np.concatenate(numbers), starts.astype(np.int32)),
        shape=(len(numbers), counter.count),
    )
    return replace(counter.tally(), weights=table.sum(axis=0) / len(numbers)), table
