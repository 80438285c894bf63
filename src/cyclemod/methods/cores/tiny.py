"""The cores of many tiny components at once, wherever `find_cores` would group no cycles."""

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    common_pieces,
    look_up,
    offsets,
    renumber,
    sum_by,
)
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import Spectrum
from cyclemod.cycles.walk.steady import Components
from cyclemod.methods.cores.packing import heaviest_first, pack, rival_packings


def tiny_cores(
    graph: CommunicationGraph, noise: Floats, components: Components, by_qbar: Ints, matrix: Sparse
) -> Ints:
    """Return each node's core within its component, or -1. One that needs a search has no core.

    `graph` spans the components, `matrix` is its I, and `by_qbar` is each node's module in its own
    component, or -1 outside the graph.
    """
    home = np.where(by_qbar < 0, -1, components.labels)

    def apart(labels: Ints) -> Ints:
        """Number the labels anew, component by component, so that no two components share one."""
        return renumber(np.where(labels < 0, -1, common_pieces(home + 1, labels + 1)))

    def count(labels: Ints) -> Ints:
        """Return the number of distinct labels in each component."""
        values, firsts = np.unique(apart(labels), return_index=True)
        return sum_by(home[firsts[values >= 0]], None, len(components))

    modules = apart(by_qbar)
    order = heaviest_first(graph, noise, components)
    within = pack(graph, order, modules)
    holding = np.where(within >= 0, modules, -1)
    packings = rival_packings(graph, order, within)
    fullest = np.argmax(list(map(count, packings)), axis=0)
    is_within = look_up(count(holding) == count(modules), home, True)
    points = np.where(is_within, within, np.choose(look_up(fullest, home, 0), packings))
    available = count(points)
    is_on_ring = look_up(sum_by(within, None), within, 0) > 1
    are_rings = (components.total(1.0 * ~is_on_ring) == 0) & (count(within) == count(modules))
    needs_gap = (available > 1) & ~are_rings
    wanted = np.where(
        needs_gap, _counts_by_gap(components, matrix, available, needs_gap), available
    )
    by_modules = look_up((wanted == 0) & (count(holding) > 1), home, False)
    by_points = look_up(wanted == available, home, False)
    cores = np.select([by_points, by_modules], [points, holding], -1)
    return np.where(cores < 0, -1, apart(cores) - look_up(offsets(count(cores)), home, 0))


def _counts_by_gap(components: Components, matrix: Sparse, available: Ints, chosen: Mask) -> Ints:
    """Return the number of modules before each chosen component's clear gap, or 0 for none."""
    counts = np.zeros(len(components), int)
    for members, blocks in components.stacks(matrix, chosen):
        blocks = blocks / blocks.sum(axis=(1, 2), keepdims=True)
        roots = np.sqrt(pi := blocks.sum(axis=2))[:, :, None]
        values, vectors = np.linalg.eigh(blocks / roots / roots.swapaxes(1, 2))
        pairs = zip(values[:, ::-1], vectors[:, :, ::-1] / roots, pi, strict=True)
        for number, pair in zip(components.labels[members[:, 0]].tolist(), pairs, strict=True):
            counts[number] = Spectrum.of(*pair, complete=True).clear_gap(available[number]) or 0
    return counts
