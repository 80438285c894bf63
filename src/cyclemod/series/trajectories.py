"""`Trajectories`: observed sequences of states."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Sparse
from cyclemod._utils.caching import Value, cached_property
from cyclemod.errors import InputError
from cyclemod.network import Names, Network

#: Frames or cells handled at once: enough to hide Python's overhead, in a few megabytes.
CHUNK = 2**20
#: The state of a frame that has none.
GAP = -1


class Piece(NamedTuple):
    """A gap-free piece of one of the `lag` interleaved strands of a trajectory."""

    path: Ints
    strand: int
    #: Whether it continues the strand's last piece, whose last state it then repeats.
    joined: bool


@dataclass(frozen=True, eq=False, repr=False)
class Trajectories(Value):
    """One or more observed sequences of states. Get them from `cyclemod.read_sequence`."""

    #: The states' names, in natural order.
    states: Names
    #: All frames end to end, as positions in `states` or GAP. May be mapped from a file.
    frames: Ints
    #: Trajectory k is frames[starts[k]:starts[k + 1]], and is called names[k].
    starts: Ints
    names: Names
    #: A step leads from a frame to the one `lag` frames later.
    lag: int = 1
    keep_loops: bool = True
    notes: tuple[str, ...] = ()
    files: tuple[tuple[str, str], ...] = ()
    #: The measurements of each frame, if the states were made from any.
    values: pd.DataFrame | None = None
    #: The frame of each input row, if a table interleaved its trajectories.
    rows: Ints | None = None
    #: The warnings of reading it.
    doubts: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.frames)

    def __repr__(self) -> str:
        return f"<{len(self):,} frames of {len(self.states):,} states in {len(self.names):,} runs>"

    def pieces(self, begin: int, end: int) -> Iterator[Piece]:
        """Yield, strand by strand, the steps that arrive at the frames from `begin` up to `end`."""
        first_run = np.searchsorted(self.starts, begin, side="right") - 1
        for run in range(first_run, np.searchsorted(self.starts, end)):
            start, stop = int(self.starts[run]), min(int(self.starts[run + 1]), end)
            earliest = max(start, begin - self.lag)
            for frame in range(earliest, min(earliest + self.lag, stop)):
                states = self.frames[frame : stop : self.lag]
                yield from self._gap_free(states, (frame - start) % self.lag, frame < begin)

    def _gap_free(self, states: Ints, strand: int, resumed: bool) -> Iterator[Piece]:
        for at in range(0, max(len(states) - 1, 1), CHUNK):
            chunk, joined = np.array(states[at : at + CHUNK + 1], np.int32), resumed or at > 0
            if not self.keep_loops:
                chunk = chunk[np.append(True, chunk[1:] != chunk[:-1])]
            for path in np.split(chunk, np.flatnonzero(chunk == GAP)):
                if len(path) and path[0] == GAP:
                    path, joined = path[1:], False
                if len(path):
                    yield Piece(path, strand, joined)

    def frames_holding(self, steps: Ints) -> Ints:
        """Return how many frames from the start it takes to hold each of these numbers of steps."""
        frames, done = np.zeros(len(steps), np.int64), 0
        for first in range(self.lag, len(self), CHUNK):
            arrivals = self._arrivals(first, min(first + CHUNK, len(self)))
            here = (done < steps) & (steps <= done + len(arrivals))
            frames[here] = arrivals[steps[here] - done - 1] + 1
            done += len(arrivals)
        return frames

    def _arrivals(self, begin: int, end: int) -> Ints:
        """Return the frames in this range at which a step arrives."""
        sources, targets = self.frames[begin - self.lag : end - self.lag], self.frames[begin:end]
        is_step = (sources != GAP) & (targets != GAP) & (self.keep_loops | (sources != targets))
        near = np.searchsorted(self.starts, [begin - self.lag + 1, end])
        for start in self.starts[near[0] : near[1]].tolist():
            is_step[max(start - begin, 0) : start + self.lag - begin] = False
        return begin + np.flatnonzero(is_step)

    @cached_property
    def network(self) -> Network:
        """The network of transition counts."""
        size = len(self.states)
        counts, waiting, held = Sparse((size, size)), [], 0
        for path, _, _ in self.pieces(0, len(self)):
            waiting.append(np.stack([path[:-1], path[1:]]))
            held += len(path)
            if held >= CHUNK:
                counts, waiting, held = counts + _counted(waiting, size), [], 0
        if waiting:
            counts = counts + _counted(waiting, size)
        if not counts.nnz:
            raise InputError("the sequence has no step from one state to a next, so no cycle")
        return Network(self.states, counts, notes=self.notes, files=self.files, doubts=self.doubts)


def _counted(steps: list[Ints], size: int) -> Sparse:
    sources, targets = np.concatenate(steps, axis=1)
    return Sparse((np.ones(len(sources)), (sources, targets)), shape=(size, size))
