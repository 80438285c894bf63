"""Judge a partition by the network's edges, with no labels and no sample.

The model is the degree-corrected planted partition: edges fall inside modules with one density
and between them with another. Its evidence is what it saves in describing the edges, less what
the partition costs to describe, so a partition that fits only noise gains nothing.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import entr, gammaln, rel_entr

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    keep_entries,
    renumber,
    rows_of,
    with_data,
    without_diagonal,
)
from cyclemod.modules.optimize.maximize import Search, move_explicit
from cyclemod.network import Network

#: Shares stay this far from 0 and 1, where their logarithms are finite.
_NEARLY = 1e-9
#: Moving nodes changes the fitted resolution, but hardly a second time.
_FITS = 2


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
    sources = rows_of(edges)
    inside = keep_entries(edges, labels[sources] == labels[edges.indices])
    strong = connected_components(inside, connection="strong")[1]
    return np.asarray(strong[sources] == strong[edges.indices])


class EdgeModel:
    """With `needs_return`, an edge counts as inside a module only if a way back is too."""

    def __init__(self, edges: Sparse, *, needs_return: bool = False) -> None:
        self.edges, self.needs_return = (
            with_data(edges, edges.data / edges.data.sum()),
            needs_return,
        )
        self.sources = rows_of(edges)
        self.sent, self.received = self.edges.sum(axis=1), self.edges.sum(axis=0)
        self.links = (self.edges + self.edges.T) / 2
        self.mass: Floats = (self.sent + self.received) / 2
        #: The number of linked pairs; uneven weights count as fewer, whatever their unit.
        self.count = float(np.exp(entr(self.links.data).sum())) / 2

    @classmethod
    def of_largest_component(cls, network: Network) -> "EdgeModel":
        components = network.components
        edges = components.block(components.inside(traffic(network)), 0)
        return cls(tempered(edges), needs_return=True)

    def _share(self, edges: Mask) -> float:
        return float(np.clip(self.edges.data @ edges, _NEARLY, 1 - _NEARLY))

    def _inside(self, labels: Ints) -> Mask:
        return np.asarray(labels[self.sources] == labels[self.edges.indices])

    def _share_by_chance(self, labels: Ints) -> float:
        expected = np.bincount(labels, self.sent) @ np.bincount(labels, self.received)
        return float(np.clip(expected, _NEARLY, 1 - _NEARLY))

    def evidence(self, labels: Ints) -> float:
        """Return the nats saved for each node."""
        inside = returning(self.edges, labels) if self.needs_return else self._inside(labels)
        chance = self._share_by_chance(labels)
        share = max(self._share(inside), chance)
        saved = self.count * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))
        return float(saved - _description_length(np.bincount(labels))) / len(labels)

    def settle(self, labels: Ints, search: Search) -> Ints:
        """Move single nodes to the module that explains their edges best.

        The likelihood is a modularity with a fitted resolution (Newman, Phys. Rev. E 94, 2016).
        """
        for _ in range(_FITS):
            share, chance = self._share(self._inside(labels)), self._share_by_chance(labels)
            if share <= chance + _NEARLY:
                break
            within, between = share / chance, (1 - share) / (1 - chance)
            resolution = (within - between) / np.log(within / between)
            fitted = Search(resolution, search.count, search.seed)
            labels = renumber(move_explicit(self.links, self.mass, labels, fitted))
        return labels


def _description_length(sizes: Ints) -> float:
    """Return the nats that say how large the modules are, and then who is in which."""
    nodes, count = sizes.sum(), len(sizes)
    for_sizes = gammaln(nodes) - gammaln(count) - gammaln(nodes - count + 1)
    for_members = gammaln(nodes + 1) - gammaln(sizes + 1).sum()
    return float(for_sizes + for_members - gammaln(count + 1))  # Modules have no order.
