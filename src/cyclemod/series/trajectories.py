"""`Trajectories`: observed sequences of states."""

from collections.abc import Iterator
from dataclasses import dataclass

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

    def __len__(self) -> int:
        return len(self.frames)

    def __repr__(self) -> str:
        return f"<{len(self):,} frames of {len(self.states):,} states in {len(self.names):,} runs>"

    def pieces(self, size: int = CHUNK) -> Iterator[tuple[Ints, bool]]:
        """Yield gap-free pieces of path, each with whether it continues the one before."""
        for first, last in zip(self.starts[:-1], self.starts[1:], strict=True):
            for offset in range(min(self.lag, last - first)):
                strand, previous = self.frames[first + offset : last : self.lag], GAP
                for at in range(0, len(strand), size):
                    chunk = np.array(strand[at : at + size], dtype=np.int32)
                    before = np.concatenate([[previous], chunk[:-1]])
                    joined, previous = previous != GAP, chunk[-1]
                    if not self.keep_loops:
                        chunk = chunk[(chunk != before) | (chunk == GAP)]
                    for piece in np.split(chunk, np.flatnonzero(chunk == GAP)):
                        if len(piece) and piece[0] == GAP:
                            piece, joined = piece[1:], False
                        if len(piece):
                            yield piece, joined

    @cached_property
    def network(self) -> Network:
        """The network of transition counts."""
        size = len(self.states)
        counts, waiting, held, last = Sparse((size, size)), [], 0, np.empty(0, np.int32)
        for piece, joined in self.pieces():
            path = np.concatenate([last, piece]) if joined else piece
            waiting.append(np.stack([path[:-1], path[1:]]))
            held, last = held + len(path), piece[-1:]
            if held >= CHUNK:
                counts, waiting, held = counts + _counted(waiting, size), [], 0
        if waiting:
            counts = counts + _counted(waiting, size)
        if not counts.nnz:
            raise InputError("the sequence has no step from one state to a next, so no cycle")
        return Network(self.states, counts, notes=self.notes, files=self.files)


def _counted(steps: list[Ints], size: int) -> Sparse:
    sources, targets = np.concatenate(steps, axis=1)
    return Sparse((np.ones(len(sources)), (sources, targets)), shape=(size, size))
