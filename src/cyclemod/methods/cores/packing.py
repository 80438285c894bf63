"""Heavy cycles that share no node, from which cores are built."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, order_by, significant
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.sums import common_label, cycle_sums
from cyclemod.cycles.walk.steady import Components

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
def _tie(lower: Floats, upper: Floats, parts: Ints, classes: Ints) -> None:
    """Number intervals, given from the highest: each class holds those that meet its first."""
    first = 0
    for index in range(len(lower)):
        if upper[index] < lower[first] or parts[index] != parts[first]:
            first = index
        classes[index] = first


def heaviest_first(
    graph: CommunicationGraph, noise: Floats, several: Components | None = None
) -> Ints:
    """Return the eligible cycles by falling weight. `noise` is each one's relative error, or 0.

    Of cycles that tie, the longer holds more flow and comes first, and then that with the lower
    nodes. Rare cycles have no error and tie by chance; there the shorter is likelier to be heavy.
    A graph of `several` components is ordered one component after another.
    """
    rows, weights = graph.incidence.rows, significant(graph.weights)
    parts, places = np.zeros(len(weights), np.int64), np.arange(len(graph))
    if several:
        parts, places = several.labels[rows.indices[rows.indptr[:-1]]], several.place
    order = order_by(parts, -weights)
    order = order[eligible(graph)[order]]
    reach = _TIE_ERRORS * noise[order] * weights[order]
    classes = np.empty(len(order), np.int64)
    _tie(weights[order] - reach, weights[order] + reach, parts[order].astype(np.int64), classes)
    rare = (noise[order] == 0) & (graph.batches is not None)
    lengths = graph.lengths[order]
    nodes = cycle_sums(rows.indptr, rows.indices, places.astype(float))[order].astype(int)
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


def rival_packings(graph: CommunicationGraph, order: Ints, within: Ints) -> list[Ints]:
    """Return the packings by weight, by share of the flow, and inside Q̄-max's modules.

    The first with the most cycles counts. A short, heavy cycle between two modules would otherwise
    block a cycle in each.
    """
    by_flow = order[order_by(-significant(graph.weights * graph.lengths)[order])]
    return [pack(graph, order), pack(graph, by_flow), within]
