"""`Trajectories`: observed sequences of states."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse, sum_by
from cyclemod._utils.caching import Value, cached_property
from cyclemod.cycles.network import Names, Network
from cyclemod.data.series.counting import Arrow, Counting, Windows
from cyclemod.data.series.frame_time import FRAME_NUMBERS, FrameTime
from cyclemod.data.series.hidden import Hidden
from cyclemod.data.series.pairs import CHUNK, GAP, count_matrix
from cyclemod.data.series.states import Codebook
from cyclemod.errors import InputError
from cyclemod.options import SequenceOptions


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
    #: Trajectory k is frames[starts[k]:starts[k + 1]], and is called names[k]. The parts of one
    #: that a long hole in its time has cut count as trajectories, and share its name.
    starts: Ints
    names: Names
    #: A step of the network and its cycles leads from a frame to the one `lag` frames later.
    lag: int = 1
    keep_loops: bool = True
    notes: tuple[str, ...] = ()
    files: tuple[tuple[str, str], ...] = ()
    #: The measurements of each frame, if the states were made from any.
    values: pd.DataFrame | None = None
    #: Each column's period: 0 if it is no angle, and None for an angle whose period is not given.
    periods: tuple[float | None, ...] = ()
    #: The frame of each input row, unless the rows are the frames in order. A table may interleave
    #: its trajectories, run backwards in time, or lack the rows of some frames.
    rows: Ints | None = None
    #: The warnings of reading it.
    doubts: tuple[str, ...] = ()
    read_with: SequenceOptions = SequenceOptions()  # noqa: RUF009  It is frozen.
    #: The time between two frames: by the time column alone, and once `dt` is taken into account.
    clock_time: FrameTime | None = None
    frame_time: FrameTime | None = None
    #: How the states were made, if they were.
    codebook: Codebook | None = None
    windows: Windows | None = None
    #: The hidden Markov model between the modules of `windows`, unless they are too many.
    hidden: Hidden | None = None
    arrow: Arrow | None = None

    def __len__(self) -> int:
        return len(self.frames)

    def __repr__(self) -> str:
        return f"<{len(self):,} frames of {len(self.states):,} states in {len(self.names):,} runs>"

    @cached_property
    def _visits(self) -> Ints:
        chunks = (
            self.frames[at : at + CHUNK].astype(np.int64) for at in range(0, len(self), CHUNK)
        )
        return np.sum([sum_by(chunk, None, len(self.states)) for chunk in chunks], axis=0)

    @property
    def known_frames(self) -> int:
        """The number of frames that are no gap."""
        return int(self._visits.sum())

    @property
    def populations(self) -> Floats:
        """Each state's share of those frames."""
        return self._visits / max(self.known_frames, 1)

    @property
    def model_lag(self) -> int:
        """The lag of the Markov model between modules."""
        return self.windows.lag if self.windows and not self.read_with.lag else self.lag

    @property
    def dt(self) -> tuple[float, str]:
        """The time between two frames, and the name of its unit."""
        if self.frame_time and self.frame_time.unit != FRAME_NUMBERS:
            return self.frame_time
        return 1.0, "frames"

    @property
    def per_time(self) -> str:
        """That unit as it follows "per"."""
        unit = self.dt[1]
        return unit.removesuffix("s") if len(unit) > len("ms") else unit

    @property
    def row_count(self) -> int:
        return len(self if self.rows is None else self.rows)

    def located(self, frames: Ints) -> tuple[Ints, Ints]:
        """Return each frame's trajectory, and the number of its row among that one's rows."""
        runs = np.searchsorted(self.starts, frames, "right") - 1
        return runs, frames - self.starts[runs] if self.rows is None else self._row_numbers[frames]

    @cached_property
    def _row_numbers(self) -> Ints:
        assert self.rows is not None
        owners = pd.factorize(self.names)[0][np.searchsorted(self.starts, self.rows, "right") - 1]
        numbers = np.full(len(self), -1)
        numbers[self.rows] = pd.Series(owners).groupby(owners).cumcount()
        return numbers

    def part(self, first: int, last: int) -> "Trajectories":
        """Return the states of the trajectories from `first` up to `last`."""
        starts = self.starts[first : last + 1]
        frames, names = self.frames[starts[0] : starts[-1]], self.names[first:last]
        return replace(
            self, frames=frames, starts=starts - starts[0], names=names, values=None, rows=None
        )

    def taking(self, frames: Ints) -> "Trajectories":
        """Return these frames alone. Each stretch of consecutive ones is a trajectory."""
        runs = np.searchsorted(self.starts, frames, "right") - 1
        firsts = np.flatnonzero((np.diff(frames, prepend=-2) > 1) | (np.diff(runs, prepend=-1) > 0))
        return replace(
            self,
            frames=np.array(self.frames[frames]),
            starts=np.append(firsts, len(frames)),
            names=self.names[runs[firsts]],
            values=None if self.values is None else self.values.iloc[frames].reset_index(drop=True),
            rows=None,
            hidden=None,
        )

    @property
    def mirrored_frames(self) -> Ints:
        """The state that each frame would have if time ran backwards."""
        if self.values is None or not (self.codebook and self.codebook.features.reach):
            return self.frames
        backwards = self.values.to_numpy()[::-1], len(self) - self.starts[::-1]
        return self.codebook.states(*backwards)[::-1]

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
        firsts, jumps = array("q"), array("q")
        for path, _, joined in self.pieces(0, len(self)):
            if not joined:
                firsts.append(path[0])
                jumps.append(0)
            jumps[-1] += int(np.count_nonzero(path[1:] != path[:-1]))
            waiting.append(np.stack([path[:-1], path[1:]]))
            held += len(path)
            if held >= CHUNK:
                counts, waiting, held = counts + _counted(waiting, size), [], 0
        if waiting:
            counts = counts + _counted(waiting, size)
        if not counts.nnz:
            raise InputError("the sequence has no step from one state to a next, so no cycle")
        has_made_states = self.codebook is not None
        runs = pd.DataFrame({"first": np.array(firsts), "jumps": np.array(jumps)})
        tally = runs[runs["jumps"] > 0].value_counts().sort_index().reset_index().to_numpy(np.int64)
        origin = Counting(
            self.lag,
            self.keep_loops,
            has_made_states,
            self.frame_time,
            self.windows,
            tally,
            self.arrow,
        )
        return Network(self.states, counts, "weights", self.notes, self.files, self.doubts, origin)


def _counted(steps: list[Ints], size: int) -> Sparse:
    sources, targets = np.concatenate(steps, axis=1)
    return count_matrix(sources, targets, size)
