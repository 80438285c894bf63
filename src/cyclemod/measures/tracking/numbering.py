"""`Numbering`: one number for each module, which it keeps from one partition to the next."""

import numpy as np

from cyclemod._utils.arrays import Ints, look_up
from cyclemod.search.matching import match_modules


def partners(labels: Ints, earlier: Ints) -> Ints:
    """Return the earlier module that each module matches so that the most nodes stay, or -1."""
    found = np.full(labels.max(initial=-1) + 1, -1)
    if ((labels >= 0) & (earlier >= 0)).any():
        matched = match_modules(earlier, labels)
        found[matched[matched >= 0]] = np.flatnonzero(matched >= 0)
    return found


class Numbering:
    """
    >>> numbering = Numbering(4)
    >>> for labels in ([0, 0, 0, 1], [0, 0, 0, 0], [1, 1, 1, 0]):
    ...     numbering.accept(numbering.proposed(np.array(labels)))
    ...     print(numbering.latest)
    [0 0 0 1]
    [0 0 0 0]
    [0 0 0 1]
    """

    def __init__(self, size: int) -> None:
        #: The module in which each node was last seen, and the one that it was in before.
        self.latest, self._former = np.full((2, size), -1)
        self._count = 0

    def numbers(self, labels: Ints) -> Ints:
        """Return the number of each module. One that parts again from a merger regains its own."""
        numbers = partners(labels, self.latest)
        is_free = ~np.isin(self._former, self.latest) & (look_up(numbers, labels, 0) < 0)
        numbers = np.maximum(numbers, partners(labels, np.where(is_free, self._former, -1)))
        is_new = numbers < 0
        numbers[is_new] = self._count + np.arange(np.count_nonzero(is_new))
        return numbers

    def proposed(self, labels: Ints) -> Ints:
        return look_up(self.numbers(labels), labels)

    def accept(self, labels: Ints) -> None:
        """Take numbered labels for the next partition."""
        has_moved = (labels >= 0) & (labels != self.latest)
        self._former = np.where(has_moved, self.latest, self._former)
        self.latest = np.where(has_moved, labels, self.latest)
        self._count = max(self._count, int(labels.max()) + 1)
