"""`Stays`: a sequence of modules as its unbroken visits."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, look_up, sum_by
from cyclemod._utils.caching import cached_property
from cyclemod.data.series.pairs import CHUNK


@dataclass(frozen=True, eq=False)
class Stays:
    #: The first frame of each stay, and then the end.
    firsts: Ints
    #: The module of each stay, or -1 for a gap.
    modules: Ints
    #: Whether it is the first of its trajectory.
    is_first: Mask
    count: int

    @classmethod
    def of(cls, frames: Ints, starts: Ints, count: int) -> "Stays":
        changes = [
            at + 1 + np.flatnonzero(np.diff(frames[at : at + CHUNK + 1]))
            for at in range(0, len(frames), CHUNK)
        ]
        firsts = np.sort(np.concatenate([starts.clip(0, len(frames)), *changes]), kind="stable")
        firsts = firsts[np.diff(firsts, prepend=-1) > 0]
        is_first = np.zeros(len(firsts), bool)
        is_first[np.searchsorted(firsts, starts.clip(0, len(frames)))] = True
        return cls(firsts, np.array(frames[firsts[:-1]], np.int64), is_first[:-1], count)

    @classmethod
    def of_states(cls, frames: Ints, starts: Ints, labels: Ints) -> "Stays":
        """Give each frame the module of its state, and a gap that of the frame before it."""
        return cls.of(look_up(labels, frames), starts, int(labels.max()) + 1).bridged()

    def relabelled(self, groups: Ints) -> "Stays":
        """Give each module this number, and join the stays that then go on."""
        return self._joined(look_up(groups, self.modules), int(groups.max()) + 1)

    def bridged(self) -> "Stays":
        """Let each stay go on through the gap after it."""
        is_gap = (self.modules < 0) & ~self.is_first
        return self._joined(np.where(is_gap, np.roll(self.modules, 1), self.modules), self.count)

    def _joined(self, modules: Ints, count: int) -> "Stays":
        is_new = self.is_first | (modules != np.roll(modules, 1))
        firsts = self.firsts[np.append(is_new, True)]
        return Stays(firsts, modules[is_new], self.is_first[is_new], count)

    def by_frame(self) -> Ints:
        return np.repeat(self.modules, self.lengths)

    def number_at(self, frames: Ints) -> Ints:
        return np.searchsorted(self.firsts, frames, "right") - 1

    def at(self, frames: Ints) -> Ints:
        """Return the module of each of these frames."""
        return self.modules[self.number_at(frames)]

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.firsts)

    @cached_property
    def follows(self) -> Mask:
        """Mark the stays that come straight after one in another module."""
        return np.asarray(~self.is_first & (self.modules >= 0) & (np.roll(self.modules, 1) >= 0))

    @cached_property
    def frames(self) -> Floats:
        return sum_by(self.modules, 1.0 * self.lengths, self.count)

    @cached_property
    def typical(self) -> Floats:
        """The length of the stay in which a random frame of each module lies."""
        return sum_by(self.modules, self.lengths**2.0, self.count) / np.maximum(self.frames, 1)

    @cached_property
    def entries(self) -> Floats:
        """The number of each module's stays."""
        return sum_by(self.modules, None, self.count)

    @cached_property
    def jumps(self) -> Floats:
        """How often each module is followed by each other."""
        after = np.flatnonzero(self.follows)
        pairs = self.modules[after - 1] * self.count + self.modules[after]
        return 1.0 * np.bincount(pairs, minlength=self.count**2).reshape(self.count, self.count)
