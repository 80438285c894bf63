"""Passages between the cores of modules. Unlike crossings of a border, they hold no flicker."""

from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import FLOOR, Ints, Sparse, inside_of, look_up, sum_by
from cyclemod.data.series.pairs import BLOCKS, CHUNK, GAP, block_ends, company, count_matrix
from cyclemod.data.series.trajectories import Trajectories

#: A core is this share of a module's frames: those of the states that least often leave it.
_CORE = 0.5


def cores_of(series: Trajectories, labels: Ints) -> Ints:
    """Return the module of each state that lies deep in one, and -1 for the others."""
    assert series.windows is not None
    pairs = company(series.windows.blocks)
    depth = inside_of(pairs, labels).sum(axis=1) / np.maximum(pairs.sum(axis=1), FLOOR)
    order = np.lexsort((-series.populations, -depth.round(3), labels))
    ordered_labels, shares = labels[order], series.populations[order]
    before = np.cumsum(shares) - shares
    before -= before[np.searchsorted(ordered_labels, ordered_labels)]
    cores = np.full(len(labels), -1)
    cores[order] = np.where(
        before < _CORE * look_up(sum_by(labels, series.populations), ordered_labels, 0),
        ordered_labels,
        -1,
    )
    return cores


def passages(frames: Ints, starts: Ints, cores: Ints) -> list[Sparse]:
    """Count, for each block, how often one core is the next after another, also across a gap."""
    size, counts, last = int(cores.max()) + 1, [], (GAP, -1)
    marks = np.append(cores, GAP)
    for begin, end in pairwise(block_ends(len(frames), BLOCKS).tolist()):
        total = Sparse((size, size))
        for at in range(begin, end, CHUNK):
            marked = marks[frames[at : min(at + CHUNK, end)]]
            kept = np.flatnonzero(marked >= 0)
            visits = np.append(last[0], marked[kept])
            runs = np.append(last[1], np.searchsorted(starts, at + kept, "right"))
            moves = (np.diff(visits) != 0) & (np.diff(runs) == 0)
            total = total + count_matrix(visits[:-1][moves], visits[1:][moves], size)
            last = visits[-1], runs[-1]
        counts.append(total)
    return counts
