"""Judge a partition by the network's edges, with no labels and no sample.

The model is the degree-corrected planted partition: edges fall inside modules with one density
and between them with another. Its evidence is what it saves in describing the edges, less what
the partition costs to describe, so a partition that fits only noise gains nothing.
"""

import numpy as np
from scipy.special import gammaln, rel_entr

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Mask,
    Sparse,
    inside_of,
    is_inside,
    renumber,
    rows_of,
    strong_components,
    with_data,
    without_diagonal,
)
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.network import Network
from cyclemod.search.kernels import Graph, weight_inside
from cyclemod.search.leiden import as_graph
from cyclemod.search.maximize import Search

#: Shares stay this far from 0 and 1, where their logarithms are finite.
_NEARLY = 1e-9
#: Moving nodes changes the fitted resolution, but hardly a second time.
_FITS = 2
#: Weights whose logarithms are taken at once, which bounds the scratch memory.
_CHUNK = 2**16
#: Edges from which weights are held in single precision, so that 10⁸ of them fit into 12 GB.
_HUGE = 3 * 10**7


def traffic(network: Network) -> Sparse:
    """Return the weights. A fast reaction is not a busy one, so rates count by their flux."""
    weights = network.weights
    if network.kind != "rates" or not len(network.components):
        return weights
    pi = network.walk.pi  # It is 0 on no cycle, and such a node counts as the rarest.
    return with_data(weights, weights.data * np.maximum(pi, pi[pi > 0].min())[rows_of(weights)])


def tempered(weights: Sparse) -> Sparse:
    """Return the roots of the weights, without self-loops. Else a few heavy edges decide all."""
    edges = without_diagonal(weights)
    return with_data(edges, np.sqrt(edges.data))


def returning(edges: Sparse, labels: Ints) -> Mask:
    """Mark the edges that lie in a module which also holds a way back."""
    return is_inside(edges, strong_components(inside_of(edges, labels)))


class EdgeModel:
    """With `needs_return`, an edge counts as inside a module only if a way back is too."""

    def __init__(self, edges: Sparse, *, needs_return: bool = False) -> None:
        self.edges, self.needs_return, self.total = edges, needs_return, edges.data.sum()
        self.sent, self.received = (edges.sum(axis=axis) / self.total for axis in (1, 0))
        precision = np.float32 if edges.nnz > _HUGE else np.float64
        halves = with_data(edges, (edges.data / (2 * self.total)).astype(precision, copy=False))
        #: The edges in either direction, with weights that sum to 1.
        self.links = as_graph(halves + halves.T, (self.sent + self.received) / 2)
        chunks = np.array_split(self.links[2], 1 + len(self.links[2]) // _CHUNK)
        parts = (chunk.astype(float) for chunk in chunks)
        #: The number of linked pairs; uneven weights count as fewer, whatever their unit.
        self.count = float(np.exp(sum(-part @ np.log(part + FLOOR) for part in parts))) / 2

    @classmethod
    def of_largest_component(cls, network: Network) -> "EdgeModel":
        components = network.components
        edges = components.block(components.inside(traffic(network)), 0)
        return cls(tempered(edges), needs_return=True)

    def links_with(self, weights: Floats) -> Graph:
        """Return the links, had the edges these weights. Only the weights take new memory."""
        starts, neighbours, link_weights, _ = self.links
        links, mass = np.zeros(len(link_weights), link_weights.dtype), np.zeros(len(starts) - 1)
        edges = self.edges.indptr, self.edges.indices, weights
        _add_both_ways(edges, 0.5 / weights.sum(), (starts, neighbours, links, mass), starts.copy())
        return starts, neighbours, links, mass

    def _share_inside(self, labels: Ints) -> float:
        return _clipped(weight_inside(*self.links[:3], labels.astype(np.int32, copy=False)))

    def _share_returning(self, labels: Ints) -> float:
        return _clipped(self.edges.data @ returning(self.edges, labels) / self.total)

    def _share_by_chance(self, labels: Ints) -> float:
        return _clipped(np.bincount(labels, self.sent) @ np.bincount(labels, self.received))

    def evidence(self, labels: Ints) -> float:
        """Return the nats saved for each node."""
        inside = self._share_returning if self.needs_return else self._share_inside
        chance = self._share_by_chance(labels)
        share = max(inside(labels), chance)
        saved = self.count * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))
        return float(saved - _description_length(np.bincount(labels))) / len(labels)

    def settle(self, labels: Ints, search: Search) -> Ints:
        """Move single nodes to the module that explains their edges best.

        The likelihood is a modularity with a fitted resolution (Newman, Phys. Rev. E 94, 2016).
        """
        for _ in range(_FITS):
            share, chance = self._share_inside(labels), self._share_by_chance(labels)
            if share <= chance + _NEARLY:
                break
            within, between = share / chance, (1 - share) / (1 - chance)
            resolution = (within - between) / np.log(within / between)
            fitted = Search(resolution, search.count, search.seed)
            labels = renumber(fitted.on(self.links).moved(labels, fixed=bool(search.count)))
        return labels


@kernel
def _add_both_ways(
    edges: tuple[Ints, Ints, Floats], factor: float, links: Graph, mirrors: Ints
) -> None:
    """Rows are sorted, so the links back to rising nodes are met in the order of each row."""
    edge_starts, targets, weights = edges
    starts, neighbours, sums, mass = links
    for node in range(len(mass)):
        edge = edge_starts[node]
        for link in range(starts[node], starts[node + 1]):
            other = neighbours[link]
            while edge < edge_starts[node + 1] and targets[edge] <= other:
                weight = factor * weights[edge]
                sums[link] += weight
                sums[mirrors[other]] += weight
                mass[node] += weight
                mass[other] += weight
                edge += 1
            mirrors[other] += 1


def _clipped(share: float | Floats) -> float:
    return min(max(float(share), _NEARLY), 1 - _NEARLY)


def _description_length(sizes: Ints) -> float:
    """Return the nats that say how large the modules are, and then who is in which."""
    nodes, count = sizes.sum(), len(sizes)
    for_sizes = gammaln(nodes) - gammaln(count) - gammaln(nodes - count + 1)
    for_members = gammaln(nodes + 1) - gammaln(sizes + 1).sum()
    return float(for_sizes + for_members - gammaln(count + 1))  # Modules have no order.
