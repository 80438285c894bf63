"""The part of a network that the recommended answer covers: the nodes that have an edge."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, look_up, rank_by_mass
from cyclemod.cycles.network import Network
from cyclemod.search.evidence import tempered, traffic


@dataclass(frozen=True, eq=False)
class Linked:
    #: Their positions in the network.
    nodes: Ints
    #: The tempered edges between them.
    edges: Sparse
    #: The weight into and out of each node of the network.
    weight: Floats

    @classmethod
    def of(cls, network: Network) -> "Linked":
        weights = traffic(network)
        weight = weights.sum(axis=0) + weights.sum(axis=1)
        nodes = np.flatnonzero(weight)
        linked = weights if len(nodes) == len(network) else weights[nodes][:, nodes]
        return cls(nodes, tempered(linked), weight)

    def numbered(self, labels: Ints) -> Ints:
        """Turn labels of these nodes into the network's modules, from 0 by falling weight."""
        spread = np.full(len(self.weight), -1)
        spread[self.nodes] = labels
        return look_up(rank_by_mass(spread, self.weight), spread)
