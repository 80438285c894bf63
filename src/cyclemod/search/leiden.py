"""The search for the partition with the largest Σ_m (weight inside m − R · mass(m)²).

The local search is Leiden's (Traag, Waltman and van Eck, Sci. Rep. 9, 2019). It is repeated from
perturbed copies of the best partition, and from new starts, until the answer has settled.
"""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.search import kernels
from cyclemod.search.kernels import Graph, Room
from cyclemod.search.modularity import modularity

#: Visits for each node at most. Rounding could otherwise keep two nodes trading places.
_MOST_VISITS = 200
#: A partition must gain this much, to beat rounding.
_TIE = 1e-14
#: If refinement leaves this share of the nodes, whole modules are joined so that the graph shrinks.
_STALLED = 0.95
#: A pass makes one in this many of the merges still needed, since each makes the gains stale.
_MERGE_PARTS = 4
#: The search starts afresh this often, to leave a poor basin, but gives each start some rounds.
_RESTARTS, _LEAST_ROUNDS = 8, 8
#: The answer has settled once so many starts have ended at the best value.
_AGREEING_STARTS = 3


def as_graph(matrix: Sparse, mass: Floats) -> Graph:
    """Return the arrays in the types that the kernels are compiled for."""
    starts, neighbours = (
        np.require(indices, np.int32, ["C", "W"]) for indices in (matrix.indptr, matrix.indices)
    )
    precision = np.float32 if matrix.dtype == np.float32 else np.float64
    weights = np.require(matrix.data, precision, ["C", "W"])
    return starts, neighbours, weights, np.require(mass, np.float64, ["C", "W"])


def room_for(size: int, state: Ints) -> Room:
    """Return what the kernels work in, on a graph of up to `size` nodes."""
    first, second, third, fourth, fifth = np.empty((5, size + 1), np.int32)
    return np.full(size, kernels.UNMET), np.empty(size), first, second, third, fourth, fifth, state


class Leiden:
    """Searches of one graph at one resolution, with one stream of random numbers."""

    def __init__(self, graph: Graph, resolution: float, seed: int | np.random.Generator) -> None:
        self.graph, self.resolution, self.size = graph, float(resolution), len(graph[3])
        self.rng = np.random.default_rng(seed)
        self.room = room_for(self.size, self.rng.integers(2**64, size=1, dtype=np.uint64))

    def quality(self, labels: Ints) -> float:
        inside = kernels.weight_inside(*self.graph[:3], labels)
        return modularity(inside, np.bincount(labels, self.graph[3]), self.resolution)

    def moved(self, labels: Ints, *, fixed: bool = False) -> Ints:
        """Move single nodes until none gains. If `fixed`, no module appears or vanishes."""
        labels = labels.astype(np.int32)
        self._move(self.graph, labels, fixed, _MOST_VISITS)
        return labels

    def connected(self, labels: Ints) -> Ints:
        """Split each module into its connected parts, which never lowers the quality."""
        parts = np.arange(self.size, dtype=np.int32)
        kernels.connect(*self.graph[:2], labels, parts)
        self._compact(parts)
        return parts

    def improved(self, labels: Ints, *, fixed: bool = False) -> Ints:
        """Run one round of Leiden, which moves nodes first and then ever larger parts."""
        graph, current, holder = (
            self.graph,
            labels.astype(np.int32),
            np.arange(self.size, dtype=np.int32),
        )
        while True:
            self._move(graph, current, fixed, _MOST_VISITS)
            if (modules := self._compact(current)) == len(current):
                return current[holder]
            parts = np.empty_like(current)
            kernels.refine(graph, self.resolution, current, parts, self.room)
            if (count := self._compact(parts)) > _STALLED * len(parts):
                parts, count = current, modules
            coarse = np.empty(count, np.int32)
            coarse[parts] = current
            graph, current, holder = (
                kernels.coarsened(graph, parts, count, self.room),
                coarse,
                parts[holder],
            )

    def search(self, start: Ints, wanted: int | None, rounds: int) -> Ints:
        """Return the best partition of at most `rounds` rounds, with `wanted` modules if given."""
        best, best_score, agreeing = start, -np.inf, 0
        each = max(_LEAST_ROUNDS, rounds // _RESTARTS)
        for done in range(0, rounds, each):
            labels, score = self._from_start(start, wanted, min(each, rounds - done))
            if score > best_score + _TIE:
                best, best_score, agreeing = labels, score, 0
            agreeing += score > best_score - _TIE
            if agreeing == _AGREEING_STARTS:
                break
        return best

    def _from_start(self, start: Ints, wanted: int | None, rounds: int) -> tuple[Ints, float]:
        current = self._with_count(self.improved(start), wanted)
        best, best_score = current, self.quality(current)
        for number in range(1, rounds):
            labels = self._perturbed(current) if number > 1 else current.copy()
            labels = self._with_count(labels, wanted) if wanted else self.improved(labels)
            if (score := self.quality(labels)) > best_score - _TIE:
                current = labels  # Accepting ties lets the search cross plateaus.
            if score > best_score + _TIE:
                best, best_score = labels, score
        return best, best_score

    def _with_count(self, labels: Ints, wanted: int | None) -> Ints:
        if not wanted:
            return labels
        return self.improved(self._split_up(self._merged_down(labels, wanted), wanted), fixed=True)

    def _merged_down(self, labels: Ints, wanted: int) -> Ints:
        """Merge the modules that lose least by it, until `wanted` are left."""
        while (count := self._compact(labels)) > wanted:
            coarse, merged = (
                kernels.coarsened(self.graph, labels, count, self.room),
                np.arange(count),
            )
            merges = -(-(count - wanted) // _MERGE_PARTS)
            kernels.pair_off(coarse, self.resolution, merges, merged, self.room)
            labels = merged.astype(np.int32)[labels]
        return labels

    def _split_up(self, labels: Ints, wanted: int) -> Ints:
        """Seed new modules inside old ones, until there are `wanted`."""
        count = self._compact(labels)
        if count == wanted - 1 and self.size > 2 * wanted:
            self._carve(labels, count, 1 + self._below(self.size // wanted))
            count = self._compact(labels)
        if count < wanted:
            order = self.rng.permutation(self.size)
            spare = np.delete(order, np.unique(labels[order], return_index=True)[1])
            labels[spare[: wanted - count]] = np.arange(count, wanted)
        return labels

    def _perturbed(self, labels: Ints) -> Ints:
        """Change a partition at one place: carve a module, push a border, or merge two modules."""
        labels = labels.copy()
        count, kind = self._compact(labels), self._below(3)
        reach = 1 + self._below(min(self.size, 2 * self.size // count))
        label = int(labels[self._below(self.size)])
        if kind == 0 and count < self.size:
            self._carve(labels, count, reach)
        elif kind == 1:
            self._carve(labels, label, 1 + reach // 4)
        else:
            labels[labels == labels[self._below(self.size)]] = label
        return labels

    def _move(self, graph: Graph, labels: Ints, fixed: bool, visits: int) -> None:
        stop_if_abandoned()
        kernels.move_nodes(graph, self.resolution, labels, fixed, visits * len(labels), self.room)

    def _carve(self, labels: Ints, label: int, most: int) -> None:
        kernels.carve(self.graph, labels, self._below(self.size), label, most, self.room)

    def _compact(self, labels: Ints) -> int:
        return kernels.compact(labels, self.room[2])

    def _below(self, bound: int) -> int:
        return int(self.rng.random() * bound)
