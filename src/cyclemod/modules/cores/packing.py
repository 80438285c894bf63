"""Heavy cycles that share no node, from which cores are built."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, order_by, significant
from cyclemod._utils.compiling import kernel
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.sums import common_label, cycle_sums

#: A self-loop can be a core if it carries more than this share of its node's flow.
_STICKY = 0.5
#: Weights tie if their intervals of so many standard errors overlap, as equal ones all but
#: surely do.
_TIE_ERRORS = 3


def eligible(graph: CommunicationGraph) -> Mask:
    """Mark the cycles that can be part of a core."""
    rows = graph.incidence.rows
    sticky = graph.weights > _STICKY * graph.pi[rows.indices[rows.indptr[:-1]]]
    return (graph.lengths > 1) | sticky


def inside(graph: CommunicationGraph, groups: Ints) -> Mask:
    """Mark the cycles that stay in one group."""
    rows = graph.incidence.rows
    return common_label(rows.indptr, rows.indices, groups) >= 0


@kernel
def _tie(lower: Floats, upper: Floats, classes: Ints) -> None:
    """Number intervals, given from the highest: each class holds those that meet its first."""
    first = 0
    for index in range(len(lower)):
        if upper[index] < lower[first]:
            first = index
        classes[index] = first


def heaviest_first(graph: CommunicationGraph, noise: Floats) -> Ints:
    """Return the eligible cycles by falling weight. `noise` is each one's relative error, or 0.

    Of cycles that tie, the longer holds more flow and comes first, and then that with the lower
    nodes. Rare cycles have no error and tie by chance; there the shorter is likelier to be heavy.
    """
    rows, weights = graph.incidence.rows, significant(graph.weights)
    order = order_by(-weights)
    order = order[eligible(graph)[order]]
    reach = _TIE_ERRORS * noise[order] * weights[order]
    classes = np.empty(len(order), np.int64)
    _tie(weights[order] - reach, weights[order] + reach, classes)
    rare = (noise[order] == 0) & (graph.batches is not None)
    lengths = graph.lengths[order]
    nodes = cycle_sums(rows.indptr, rows.indices, np.arange(len(graph), dtype=float))[order].astype(
        int
    )
    return order[order_by(classes, np.where(rare, lengths, -lengths), nodes)]


@kernel
def _disjoint(starts: Ints, nodes: Ints, order: Ints, points: Ints) -> None:
    count = 0
    for cycle in order:
        free = True
        for entry in range(starts[cycle], starts[cycle + 1]):
            if points[nodes[entry]] >= 0:
                free = False
                break
        if free:
            for entry in range(starts[cycle], starts[cycle + 1]):
                points[nodes[entry]] = count
            count += 1


def pack(graph: CommunicationGraph, order: Ints, groups: Ints | None = None) -> Ints:
    """Keep, in order, each cycle that shares no node with one kept; number them on their nodes.

    With `groups`, only cycles that stay in one group count.
    """
    rows = graph.incidence.rows
    order = order if groups is None else order[inside(graph, groups)[order]]
    points = np.full(len(graph), -1)
    _disjoint(rows.indptr, rows.indices, order, points)
    return points
