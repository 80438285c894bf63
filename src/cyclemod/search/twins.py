"""Nodes that lie on the same cycles, as most of a long ring do, need no search between them.

Such twins have equal rows in I. If I_xx > R π_x², Q̄ is convex in how many of them lie in a module,
so a best partition keeps them together, but for single ones that fill a module of their own.
"""

import numpy as np

from cyclemod._utils.arrays import Ints, group_by, renumber
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.sums import node_sums


def twin_groups(graph: CommunicationGraph, resolution: float, count: int | None) -> Ints:
    """Return groups of nodes that a best partition into `count` modules, or any, leaves whole."""
    rows, size = graph.incidence.rows, len(graph)
    marks = np.random.default_rng(0).random(rows.shape[0])
    twins = np.unique(node_sums(size, rows.indptr, rows.indices, marks), return_inverse=True)[1]
    starts, nodes = group_by(twins, int(twins.max()) + 1)
    rank = np.argsort(nodes) - starts[twins]
    spare = (rank > 0) & (rank < (count or 1))
    alone = spare | (graph.factored.diagonal <= resolution * graph.pi**2)
    return renumber(np.where(alone, np.arange(size), nodes[starts[twins]]))
