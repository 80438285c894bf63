"""Many separate networks as one, so that one call searches them all, each as if it were alone.

They are the connected components of a network, or its modules. A *link* joins two nodes that have
an edge in either direction. Every array of labels here gives a part only numbers of its own nodes.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, group_by, look_up
from cyclemod._utils.caching import cached_property
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.search import kernels, label_kernels, link_kernels
from cyclemod.search.leiden import room_for
from cyclemod.search.maximize import TIE_BREAK

#: Edges from which weights are stored in single precision, so that 10⁸ of them fit into 12 GB.
_HUGE = 3 * 10**7
#: Links are dealt to so many folds. A perturbed copy weakens one of them by this factor, since
#: removing it would cut every tree and chain.
_FOLDS, _WEAKENED = 5, 0.1


@dataclass(frozen=True, eq=False)
class Parts:
    #: Where each node stands in the network, or in the parts that these were taken from.
    nodes: Ints
    #: Part k holds the nodes from bounds[k] up to bounds[k + 1].
    bounds: Ints
    #: The links, as the rows of a symmetric matrix.
    starts: Ints
    neighbours: Ints
    weights: Floats
    #: For each entry, OUT, IN or both.
    ways: Ints
    #: The weight of each node's links, and of any that were contracted into it.
    strength: Floats

    @classmethod
    def of(cls, weights: Sparse, *, as_one: bool = False) -> "Parts":
        """Return the connected components, with the roots of the weights and no self-loops.

        A weight is taken as a share of its component's largest, and rounded to single precision.
        So neither the unit nor another component changes a digit.
        """
        weights = weights if weights.has_sorted_indices else weights.sorted_indices()
        count, components = connected_components(weights, directed=False)
        if as_one:
            count, components = 1, np.zeros_like(components)
        rows = weights.indptr.astype(np.int32, copy=False)
        columns = weights.indices.astype(np.int32, copy=False)
        roots = np.empty(weights.nnz, np.float32)
        link_kernels.temper((rows, columns, weights.data), components, np.zeros(count), roots)
        back = Sparse((roots, columns, rows), shape=weights.shape).tocsc()
        kind = np.float32 if weights.nnz > _HUGE else np.float64
        links = _empty_links(len(components), 2 * weights.nnz, kind)
        link_kernels.merge((rows, columns, roots), (back.indptr, back.indices, back.data), links)
        del back, roots
        whole = cls._filled(np.arange(len(components)), np.array([0, len(components)]), links)
        return whole if count == 1 else whole.inside(components)

    @classmethod
    def _filled(cls, nodes: Ints, bounds: Ints, links: link_kernels.Links) -> "Parts":
        starts, *entries, _ = links
        for array in entries:
            array.resize(starts[-1], refcheck=False)
        return cls(nodes, bounds, *links)

    def inside(self, labels: Ints) -> "Parts":
        """Return the modules as parts, without the links between them or the nodes labelled -1."""
        sizes = np.bincount(labels + 1, minlength=1)[1:]
        # The search copies every part but the first, so the largest goes there.
        order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
        ranks = np.full(len(sizes), -1)
        ranks[order] = np.arange(len(order))
        part = look_up(ranks, labels).astype(np.int32)
        bounds, nodes = group_by(part, len(order))
        places = np.empty(len(labels), np.int32)
        places[nodes] = np.arange(len(nodes))
        links = _empty_links(len(nodes), int(self.degrees[nodes].sum()), self.weights.dtype)
        link_kernels.take(self.links, part, nodes, places, links)
        return self._filled(nodes, bounds, links)

    def only(self, wanted: Mask) -> "Parts":
        """Return some of the parts."""
        if wanted.all():
            return replace(self, nodes=np.arange(self.size))
        return self.inside(np.where(wanted[self.part], self.part, -1))

    def contracted(self, labels: Ints) -> tuple["Parts", Ints]:
        """Return the parts with one node for each label, and each old node's new number."""
        numbers = labels.astype(np.int32)
        room = room_for(self.size, np.zeros(1, np.uint64))
        count = kernels.compact(numbers, room[2])
        starts, neighbours, weights, strength = kernels.coarsened(self.graph, numbers, count, room)
        bounds = np.append(numbers[self.bounds[:-1]], count).astype(np.int64)
        ways = np.full(len(weights), link_kernels.BOTH, np.int8)
        return Parts(np.arange(count), bounds, starts, neighbours, weights, ways, strength), numbers

    def __len__(self) -> int:
        return len(self.bounds) - 1

    @property
    def size(self) -> int:
        return len(self.nodes)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.bounds)

    def numbers_in(self, source: "Parts") -> Ints:
        """Return the part of `source` that each of these was taken from."""
        return source.part[self.nodes[self.bounds[:-1]]]

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def link_counts(self) -> Ints:
        return np.diff(self.starts[self.bounds]) // 2

    @cached_property
    def part(self) -> Ints:
        """The part of each node."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)

    @cached_property
    def alone(self) -> Ints:
        """Labels that give each node a module."""
        return np.arange(self.size, dtype=np.int32)

    @cached_property
    def whole(self) -> Ints:
        """Labels that make each part one module."""
        return self.spread(self.bounds[:-1].astype(np.int32))

    @property
    def graph(self) -> kernels.Graph:
        return self.starts, self.neighbours, self.weights, self.strength

    @property
    def links(self) -> link_kernels.Links:
        return self.starts, self.neighbours, self.weights, self.ways, self.strength

    def total(self, values: Floats) -> Floats:
        """Sum a value of the nodes, or of the labels, over each part."""
        return np.add.reduceat(values, self.bounds[:-1])

    def spread(self, values: Floats) -> Floats:
        """Give each node the value of its part."""
        return values.repeat(self.sizes)

    def by_label(self, labels: Ints, values: Floats | None = None) -> Floats:
        return np.bincount(labels, values, self.size)

    def module_counts(self, labels: Ints) -> Ints:
        return self.total(np.sign(self.by_label(labels)))

    def weight_inside(self, labels: Ints, wanted: Mask) -> Floats:
        """Return each node's weight to its own module, in the wanted parts."""
        inside = np.zeros(self.size)
        link_kernels.weigh_inside(self.links, self.bounds, wanted, labels, inside)
        return inside

    def links_inside(self, labels: Ints) -> Ints:
        """Return the number of each node's links to its own module."""
        inside = np.zeros(self.size, np.int64)
        link_kernels.count_inside(self.starts, self.neighbours, labels, inside)
        return inside

    @cached_property
    def _per_pair(self) -> Floats:
        """What chance puts between two nodes, for each unit of the product of their strengths.

        No weight goes to self-loops. Else a dense network's weak blocks would merge.
        """
        total = self.total(self.strength)
        pairs = total**2 - self.total(self.strength**2)
        return np.divide(total * TIE_BREAK, pairs, out=np.zeros(len(self)), where=pairs > 0)

    def modularity(self, labels: Ints, resolutions: Floats) -> Floats:
        """Return that of each part that has a resolution."""
        pairs = self.by_label(labels, self.strength) ** 2 - self.strength**2
        inside = self.total(self.weight_inside(labels, resolutions > 0))
        excess = inside - resolutions * self._per_pair * self.total(pairs)
        return np.divide(excess, self.total(self.strength), out=excess, where=resolutions > 0)

    def sketch(self, resolutions: Floats, start: Ints, seed: int) -> Ints:
        """Raise the modularity of each part that has a resolution, from modules too small."""
        stop_if_abandoned()
        labels, room = start.copy(), room_for(self.size, np.zeros(1, np.uint64))
        pulls = resolutions * self._per_pair
        kernels.sketch_each(self.graph, self.bounds, pulls, labels, _scattered(seed), room)
        return labels

    def perturbed(self, copy: int) -> "Parts":
        """Weaken one fold of the links. Copies count from 1."""
        weights, strength = np.empty_like(self.weights), self.strength.copy()
        into = weights, strength
        link_kernels.perturb(
            self.links, self.bounds, np.where(_is_weakened(copy), _WEAKENED, 1), into
        )
        return replace(self, weights=weights, strength=strength)

    def held(self, labels: Ints, repeat: Ints, places: Ints, wanted: Mask, copy: int) -> Floats:
        """Weigh the links in each module that a perturbed copy weakened.

        The second row has the weight of those whose ends the `repeat` kept together all the same.
        `places` says where in its part each node stood in what was perturbed.
        """
        sums, rows = np.zeros((2, self.size)), (labels, repeat, places)
        link_kernels.weigh_held(self.links, self.bounds, wanted, _is_weakened(copy), rows, sums)
        return sums

    def core_degrees(self) -> Ints:
        """Return the degrees in the 2-core, which is left when all hanging trees are cut."""
        degrees = self.degrees.copy()
        link_kernels.peel(self.starts, self.neighbours, degrees)
        return degrees

    def are_weighted(self) -> Mask:
        """Say which parts have links of different weights."""
        firsts, linked = self.starts[self.bounds[:-1]], self.link_counts > 0
        lightest, heaviest = (
            end.reduceat(self.weights, firsts[linked]) for end in (np.minimum, np.maximum)
        )
        linked[linked] = lightest < heaviest
        return np.asarray(linked)

    def unweighted(self) -> "Parts":
        return replace(self, weights=np.ones_like(self.weights), strength=1.0 * self.degrees)

    def randomized(self, effects: Floats, seed: int) -> "Parts":
        """Return parts with random links, or random weights: see `link_kernels.randomize`."""
        links = _empty_links(self.size, len(self.weights), self.weights.dtype)
        link_kernels.randomize(self.links, self.bounds, effects, _scattered(seed), links)
        return Parts(self.nodes, self.bounds, *links)

    def connected(self, labels: Ints) -> Ints:
        """Split each module into its connected pieces, and label each by its first node."""
        roots = self.alone.copy()
        kernels.connect(self.starts, self.neighbours, labels, roots)
        return roots

    def common(self, first: Ints, *others: Ints) -> Ints:
        """Label the sets of nodes that all these partitions keep together."""
        labels, scratch = first.copy(), np.empty((3, self.size), np.int32)
        for other in others:
            label_kernels.intersect(labels, other, scratch)
        return labels

    def strong_components(self, labels: Ints) -> Ints:
        """Label the strong components that are left when the edges between modules are cut."""
        scratch = np.zeros((5, self.size), np.int32)
        link_kernels.strong_components(self.links, labels, scratch)
        return scratch[0] - (self.size + 1)


def weakening(ones: Ints, others: Ints, copy: int) -> Floats:
    """Return the factors by which a perturbed copy changes the edges between nodes of a part.

    Links have the roots of the weights, so these are the squares of theirs.
    """
    factors = np.empty(len(ones))
    link_kernels.deal(ones, others, np.where(_is_weakened(copy), _WEAKENED**2, 1), factors)
    return factors


def _is_weakened(copy: int) -> Mask:
    return np.arange(1, _FOLDS + 1) == copy


def _empty_links(nodes: int, entries: int, kind: DTypeLike) -> link_kernels.Links:
    starts, neighbours = np.zeros(nodes + 1, np.int32), np.empty(entries, np.int32)
    return starts, neighbours, np.empty(entries, kind), np.empty(entries, np.int8), np.zeros(nodes)


def _scattered(seed: int) -> int:
    """Spread neighbouring seeds over the 63-bit numbers."""
    return (int(seed) + 1) * 0x9E3779B97F4A7C15 % 2**63
