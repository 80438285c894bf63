"""The searches of the edges behind the recommended answer, and the work that they share."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, common_pieces
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.reweighting import reweighted_edges
from cyclemod.search.evidence import EdgeModel
from cyclemod.search.kernels import Graph
from cyclemod.search.ladder import Candidate, Repeat
from cyclemod.search.leiden import Leiden
from cyclemod.search.maximize import Search, maximize_graph

#: Perturbed networks. With fewer, one unlucky search would decide. A large network has one less.
_PERTURBED = 4
#: Up to so many edges and nodes, chance decides more and searches cost little. Such a network gets
#: more perturbed copies, and each search crosses several sketches.
_SMALL, _PERTURBED_OF_SMALL, _SKETCHES_OF_SMALL = 3000, 8, 3
#: Perturbed networks are kept for the next finalist up to so many edges in all, about 250 MB.
_KEPT_EDGES = 10**7
#: Nodes from which sketches start from shared blocks, since growing those is most of the work.
_MANY_NODES = 10_000
#: A partition has settled once so many crossings in a row gain less than this modularity.
_PATIENCE, _LEAST_GAIN = 2, 1e-4
#: Crossings at most, and the edges that they may have in all, though there is always one.
_MOST_CROSSINGS, _CROSSED_EDGES = 8, 10**6
#: Where the full search runs, the shares of its usual rounds that choose and that answer.
_CHOOSING_EFFORT, _ANSWERING_EFFORT = 0.01, 0.2


class Searches:
    def __init__(self, edges: Sparse, count: int | None, threads: int | None) -> None:
        self.model, self.count, self.size = EdgeModel(edges), count, edges.shape[0]
        self._is_small, self.is_large = edges.nnz + self.size <= _SMALL, self.size >= _MANY_NODES
        self._copies = _PERTURBED_OF_SMALL if self._is_small else _PERTURBED - int(self.is_large)
        kept = self._copies if self._copies * edges.nnz <= _KEPT_EDGES else 0
        self._perturbed = lru_cache(kept)(partial(_perturbed_links, self.model))
        # At this resolution a block has about as many nodes as there are blocks, or fewer.
        self._finest, self._blocks = np.sqrt(self.size), []
        if self.is_large and not count:
            # Two sets, since a repeat from the same blocks would make any partition look stable.
            self._blocks = list(in_threads(self._grown_blocks, range(2), threads))

    def _grown_blocks(self, seed: int) -> Ints:
        return Search(self._finest, seed=seed).on(self.model.links).blocks()

    def _start(self, resolution: float, number: int) -> Ints:
        if self._blocks and resolution <= self._finest:
            return self._blocks[min(number, 1)]
        return np.arange(self.size)

    def _quickly(self, links: Graph, resolution: float, number: int) -> Ints:
        search = Search(resolution, self.count, number, effort=_CHOOSING_EFFORT)
        if self.count:
            return maximize_graph(links, search)
        leiden = search.on(links)
        start = self._start(resolution, number)
        labels = leiden.sketch(start)
        if self._is_small:
            sketches = [labels, *(leiden.sketch(start) for _ in range(_SKETCHES_OF_SMALL - 1))]
            labels = self._crossed(leiden, *sorted(sketches, key=leiden.quality, reverse=True))
        return leiden.connected(labels)

    def _crossed(self, leiden: Leiden, *partitions: Ints) -> Ints:
        """A whole round would copy most of a large graph, for little gain."""
        labels = leiden.crossed(*partitions)
        return leiden.moved(labels) if self.is_large else leiden.improved(labels)

    def propose(self, resolution: float) -> Ints:
        return self._quickly(self.model.links, resolution, 0)

    @property
    def again(self) -> list[Repeat]:
        """The searches that repeat a candidate's, each on a perturbed network."""

        def search(number: int, candidate: Candidate) -> Ints:
            return self._quickly(self._perturbed(number), candidate.resolution, number)

        return [partial(search, 1 + number) for number in range(self._copies)]

    def pooled(self, candidate: Candidate) -> Candidate:
        """Cross a candidate with its repeats, so that all seeds start from a good partition.

        A large network leaves that to each seed, since their searches run side by side.
        """
        if self.count or self._is_small or self.is_large:
            return candidate
        leiden = Search(candidate.resolution).on(self.model.links)
        labels = self._crossed(leiden, candidate.labels, *candidate.repeats)
        return replace(candidate, labels=labels, repeats=[])

    def answer(self, candidate: Candidate, seed: int) -> Ints:
        """Cross a candidate with its repeats and with fresh sketches, until it has settled."""
        search = Search(candidate.resolution, self.count, seed, effort=_ANSWERING_EFFORT)
        if self.count or self._is_small:
            return maximize_graph(self.model.links, search)
        leiden, labels, idle = search.on(self.model.links), candidate.labels, 0
        score, repeats = leiden.quality(labels), candidate.repeats
        for _ in range(min(1 + _CROSSED_EDGES // self.model.edges.nnz, _MOST_CROSSINGS)):
            fresh = leiden.sketch(self._start(candidate.resolution, 1))
            if common_pieces(fresh, labels).max() == labels.max() == fresh.max():
                break  # Two searches agree in full.
            if leiden.quality(fresh) > score:
                labels, fresh = fresh, labels
            labels, repeats = self._crossed(leiden, labels, fresh, *repeats), []
            before, score = score, leiden.quality(labels)
            idle = idle + 1 if score - before < _LEAST_GAIN else 0
            if idle == _PATIENCE:
                break
        return leiden.connected(labels)


def _perturbed_links(model: EdgeModel, number: int) -> Graph:
    return model.links_with(reweighted_edges(model.edges, np.random.default_rng(number)).data)
