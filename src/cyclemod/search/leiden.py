"""The search for the partition with the largest Σ_m (weight inside m − R · mass(m)²).

The local search is Leiden's (Traag, Waltman and van Eck, Sci. Rep. 9, 2019). It is repeated from
perturbed copies of the best partition, and from new starts, until the answer has settled.
"""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, common_pieces
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.search import kernels
from cyclemod.search.kernels import Graph
from cyclemod.search.modularity import modularity

#: Visits for each node at most. Rounding could otherwise keep two nodes trading places.
_MOST_VISITS = 200
#: Those of a sketch. Where there are groups, they have formed by then.
_SKETCH_VISITS = 5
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
#: A search of pieces costs about one round on the whole graph. A round costs so many edges at
#: least, and it gets so many at most.
_ROUND_COST, _CROSSING_ROUNDS = 4000, 10
#: Edges from which a copy of a graph counts: none is kept for later, or made larger than needed.
_MANY_EDGES = 3 * 10**7


def as_graph(matrix: Sparse, mass: Floats) -> Graph:
    """Return the arrays in the types that the kernels are compiled for."""
    starts, neighbours = (
        np.require(indices, np.int32, ["C", "W"]) for indices in (matrix.indptr, matrix.indices)
    )
    precision = np.float32 if matrix.dtype == np.float32 else np.float64
    weights = np.require(matrix.data, precision, ["C", "W"])
    return starts, neighbours, weights, np.require(mass, np.float64, ["C", "W"])


class Leiden:
    """Searches of one graph at one resolution, with one stream of random numbers."""

    def __init__(self, graph: Graph, resolution: float, seed: int | np.random.Generator) -> None:
        self.graph, self.resolution, self.size = graph, float(resolution), len(graph[3])
        self.rng = np.random.default_rng(seed)
        first, second, third, fourth, fifth = np.empty((5, self.size + 1), np.int32)
        links, totals = np.full(self.size, kernels.UNMET), np.empty(self.size)
        state = self.rng.integers(2**64, size=1, dtype=np.uint64)
        self.room = links, totals, first, second, third, fourth, fifth, state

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

    def blocks(self) -> Ints:
        """Return the groups that form when lone nodes move. This is most of a sketch's work."""
        labels = np.arange(self.size, dtype=np.int32)
        self._move(self.graph, labels, False, _SKETCH_VISITS)
        self._compact(labels)  # Their totals then lie together in the cache.
        return labels

    def sketch(self, start: Ints) -> Ints:
        """Return a good partition for less than a round costs, from modules that are too small.

        It merges whole modules, as Louvain does, and then moves the nodes of each level again, from
        the coarsest down (Rotta and Noack, ACM J. Exp. Algorithmics 16, 2011).
        """
        graph, labels, levels = self.graph, start.astype(np.int32), []
        while True:
            self._move(graph, labels, False, _SKETCH_VISITS)
            if (count := self._compact(labels)) == len(labels):
                break
            is_kept = graph is self.graph or len(graph[1]) <= _MANY_EDGES
            levels.append((graph if is_kept else None, labels))
            graph, labels = self._aggregated(graph, labels, count), np.arange(count, dtype=np.int32)
        for kept, finer in reversed(levels):
            has_merged, labels = labels.max() + 1 < len(labels), labels[finer]
            if kept and has_merged:
                self._move(kept, labels, False, _SKETCH_VISITS)
                self._compact(labels)
        return labels

    def crossed(self, first: Ints, *others: Ints) -> Ints:
        """Improve on `first` by moving the pieces that all these partitions keep together.

        The pieces are few, so their search is cheap, and they are what single moves cannot shift
        (Ovelgönne and Geyer-Schulz, Contemp. Math. 588, 2013).
        """
        pieces = common_pieces(first, *others).astype(np.int32)
        start = np.empty(count := int(pieces.max()) + 1, np.int32)
        start[pieces] = first
        self._compact(start)
        coarse = Leiden(self._aggregated(self.graph, pieces, count), self.resolution, self.rng)
        rounds = min(len(self.graph[1]) // (len(coarse.graph[1]) + _ROUND_COST), _CROSSING_ROUNDS)
        return coarse._from_start(start, None, rounds)[0][pieces]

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
            graph, current, holder = self._aggregated(graph, parts, count), coarse, parts[holder]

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
            coarse, merged = self._aggregated(self.graph, labels, count), np.arange(count)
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

    def _aggregated(self, graph: Graph, labels: Ints, count: int) -> Graph:
        """Return the graph of the `count` modules."""
        most = min(len(graph[1]), count * count)
        if most > _MANY_EDGES:
            most = kernels.count_between(*graph[:2], labels)
        starts, mass = np.empty(count + 1, np.int32), np.empty(count)
        neighbours, weights = np.empty(most, np.int32), np.empty(most, graph[2].dtype)
        kernels.aggregate(graph, labels, (starts, neighbours, weights, mass), self.room)
        for filled in (neighbours, weights):
            filled.resize(starts[-1], refcheck=False)
        return starts, neighbours, weights, mass

    def _move(self, graph: Graph, labels: Ints, fixed: bool, visits: int) -> None:
        stop_if_abandoned()
        kernels.move_nodes(graph, self.resolution, labels, fixed, visits * len(labels), self.room)

    def _carve(self, labels: Ints, label: int, most: int) -> None:
        kernels.carve(self.graph, labels, self._below(self.size), label, most, self.room)

    def _compact(self, labels: Ints) -> int:
        return kernels.compact(labels, self.room[2])

    def _below(self, bound: int) -> int:
        return int(self.rng.random() * bound)
