"""Judge a partition by the network's edges, with no labels and no sample.

The model is the degree-corrected planted partition: edges fall inside modules with one density
and between them with another. Its evidence is what it saves in describing the edges, less what
the partition costs to describe, so a partition that fits only noise gains nothing.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import entr, gammaln, rel_entr

from cyclemod._utils.arrays import (
    Ints,
    keep_entries,
    renumber,
    rows_of,
    with_data,
    without_diagonal,
)
from cyclemod.modules.optimize.maximize import Search, move_explicit
from cyclemod.network import Network

#: Shares stay this far from 0 and 1, where their logarithms would be infinite.
_NEARLY = 1e-9
#: Fits of the resolution: one to the given partition, and one after its nodes have moved.
_FITS = 2


class EdgeModel:
    """The edges of a network's largest component, without self-loops."""

    def __init__(self, network: Network) -> None:
        components = network.components
        # A fast reaction is not a busy one, so rates count by their flow.
        weights = network.walk.flow if network.kind == "rates" else network.weights
        edges = without_diagonal(components.block(components.inside(weights), 0))
        shares = edges.data / edges.data.max(initial=0)
        self.edges = with_data(edges, shares / shares.sum())
        self.sources = rows_of(edges)
        self.sent, self.received = self.edges.sum(axis=1), self.edges.sum(axis=0)
        self.links = (self.edges + self.edges.T) / 2
        #: The number of edges; uneven weights count as fewer, whatever their unit.
        self.count = float(np.exp(entr(self.edges.data).sum()))

    def _share_inside(self, labels: Ints) -> float:
        inside = self.edges.data @ (labels[self.sources] == labels[self.edges.indices])
        return float(np.clip(inside, _NEARLY, 1 - _NEARLY))

    def _share_by_chance(self, labels: Ints) -> float:
        expected = np.bincount(labels, self.sent) @ np.bincount(labels, self.received)
        return float(np.clip(expected, _NEARLY, 1 - _NEARLY))

    def evidence(self, labels: Ints) -> float:
        """Return the nats saved for each node. An edge is inside only if a way back is too."""
        inside = keep_entries(self.edges, labels[self.sources] == labels[self.edges.indices])
        chance = self._share_by_chance(labels)
        share = max(
            self._share_inside(connected_components(inside, connection="strong")[1]), chance
        )
        saved = self.count * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))
        return float(saved - _description_length(np.bincount(labels))) / len(labels)

    def settle(self, labels: Ints, search: Search) -> Ints:
        """Move single nodes to the module that explains their edges best.

        Cycles follow the flow, so they say little about a node that is seldom visited. The
        likelihood is a modularity with a fitted resolution (Newman, Phys. Rev. E 94, 2016).
        """
        for _ in range(_FITS):
            share, chance = self._share_inside(labels), self._share_by_chance(labels)
            if share <= chance + _NEARLY:
                break
            within, between = share / chance, (1 - share) / (1 - chance)
            resolution = (within - between) / np.log(within / between)
            fitted = Search(resolution, search.count, search.seed)
            mass = (self.sent + self.received) / 2
            labels = renumber(move_explicit(self.links, mass, labels, fitted))
        return labels


def _description_length(sizes: Ints) -> float:
    """Return the nats that say how large the modules are, and then who is in which."""
    nodes, count = sizes.sum(), len(sizes)
    for_sizes = gammaln(nodes) - gammaln(count) - gammaln(nodes - count + 1)
    for_members = gammaln(nodes + 1) - gammaln(sizes + 1).sum()
    return float(for_sizes + for_members - gammaln(count + 1))  # Modules have no order.
