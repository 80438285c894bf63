"""The part of a network that the recommended answer covers: the nodes that have an edge."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, look_up, rank_by_mass, renumber
from cyclemod.cycles.network import Network
from cyclemod.errors import InputError
from cyclemod.search.parts import Parts
from cyclemod.search.tempering import traffic


@dataclass(frozen=True, eq=False)
class Linked:
    #: Its connected components, and the position of each of their nodes in the network.
    parts: Parts
    nodes: Ints
    #: The weight into and out of each node of the network.
    weight: Floats

    @classmethod
    def of(cls, network: Network, *, as_one: bool = False) -> "Linked":
        weights = traffic(network)
        weight = weights.sum(axis=0) + weights.sum(axis=1)
        nodes = np.flatnonzero(weight)
        linked = weights if len(nodes) == len(network) else weights[nodes][:, nodes]
        if not len(nodes):
            raise InputError("the network has no edge")
        parts = Parts.of(linked, as_one=as_one)
        return cls(parts, nodes[parts.nodes], weight)

    def numbered(self, labels: Ints) -> Ints:
        """Turn labels of these nodes into the network's modules, from 0 by falling weight."""
        spread = np.full(len(self.weight), -1)
        spread[self.nodes] = renumber(labels)
        return look_up(rank_by_mass(spread, self.weight), spread)
