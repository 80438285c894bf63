"""Rings, and the stretches of one-way edges that they are made of.

Every cycle that enters a stretch follows it to its end. Modularity would cut it into arcs, which
hold no way back and so have no evidence. The searches therefore take a stretch as one node.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, strong_components
from cyclemod.search import link_kernels
from cyclemod.search.evidence import Judge

#: The share of a part's weight that goes round rings, if it consists of them.
_ON_RINGS = 2 / 3
#: The share that goes to successors, in a part that has hardly more edges than nodes.
_NEARLY_ALL = 5 / 6


class Rings:
    """A node's *successor* gets most of what the node sends along one-way edges on cycles.

    Two-way edges are left out, so that a heavy bridge cannot lead a ring astray.
    """

    def __init__(self, judge: Judge) -> None:
        self.parts = parts = judge.parts
        self._successors, self._carried = np.empty(parts.size, np.int32), np.empty(parts.size)
        link_kernels.follow(parts.links, judge.components, self._successors, self._carried)

    def stretches(self) -> Ints:
        """Label the nodes that successors join, where those edges hold most of their weight."""
        parts, successors = self.parts, self._successors
        if not (self._carried > parts.strength / 4).any():  # None can, then.
            return parts.alone
        closed = strong_components(_steps(successors))
        is_closed = np.bincount(closed)[closed] > 1
        # What only feeds a ring is a stretch of its own.
        successors = np.where(is_closed[successors] & ~is_closed, parts.alone, successors)
        joined = connected_components(_steps(successors), directed=False)[1]
        joined = parts.common(parts.whole, joined)
        weight = parts.by_label(joined, parts.strength) / 2
        is_stretch = parts.by_label(joined, self._carried) > weight / 2
        return np.where(is_stretch[joined], joined, parts.alone)

    def make_up(self, labels: Ints) -> Mask:
        """Say which parts consist of rings that lie inside modules."""
        if not (may := self._holds(self._carried, _ON_RINGS)).any():
            return may
        loops = self.parts.strong_components(labels)
        return self._holds(self._carried * (loops == loops[self._successors]), _ON_RINGS)

    def leave_little_to_chance(self) -> Mask:
        """Say which parts branch so seldom that every random copy is a set of rings too."""
        return self._holds(self._carried, _NEARLY_ALL)

    def _holds(self, weights: Floats, share: float) -> Mask:
        total = self.parts.total(self.parts.strength) / 2  # Strengths count each edge twice.
        return np.asarray(self.parts.total(weights) > share * total)


def _steps(successors: Ints) -> Sparse:
    size = len(successors)
    starts = np.arange(size + 1, dtype=np.int32)
    return Sparse((np.ones(size), successors, starts), shape=(size, size))
