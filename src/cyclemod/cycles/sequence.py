"""Observed sequences of states, and the cycles that loop erasure finds in them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclemod.arrays import Ints, Sparse
from cyclemod.caching import cached_property
from cyclemod.cycles.estimate import from_batches
from cyclemod.cycles.sampler import BATCHES
from cyclemod.cycles.table import Cycles, Source
from cyclemod.cycles.tally import Chains, Counter, Tally
from cyclemod.cycles.walkers import AliasTable, Stratum, Walkers
from cyclemod.errors import InputError
from cyclemod.network import Names, Network
from cyclemod.runtime import report_progress

CHUNK = 2**20
GAP = -1


@dataclass(frozen=True, eq=False, repr=False)
class Trajectories:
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


def _blocks_of_time(pieces: Iterator[tuple[Ints, bool]], steps: int, size: int) -> Iterator[Tally]:
    """Yield the cycle counts of consecutive, equally long blocks. Chains run on across blocks."""
    ends = np.linspace(0, steps, min(BATCHES, steps) + 1).astype(np.int64)[1:].tolist()
    counter, chain, done = Counter(size), Chains(np.zeros(1)), 0
    for piece, joined in pieces:
        if not joined:
            chain, piece = Chains(piece[:1]), piece[1:]
        while len(piece):
            taken = min(len(piece), ends[0] - done, 2**16)
            counter.erase(chain, np.ascontiguousarray(piece[None, :taken]), 1.0)
            piece, done = piece[taken:], done + taken
            if done == ends[0]:
                report_progress("Erasing loops", done / steps)
                yield counter.tally()
                counter, ends = Counter(size), ends[1:]


def _erased(
    network: Network, pieces: Iterator[tuple[Ints, bool]], steps: int, source: Source
) -> Cycles:
    closed = 0.0

    def blocks() -> Iterator[Tally]:
        nonlocal closed
        for tally in _blocks_of_time(pieces, steps, len(network)):
            closed += float(tally.weights @ tally.lengths)
            yield tally

    cycles = from_batches(network, blocks(), source, steps)
    batches = cycles.batches if steps >= BATCHES else None
    return replace(cycles, batches=batches, steps=steps, unfinished=1 - closed / steps)


def erase_loops(trajectories: Trajectories) -> Cycles:
    """Return the cycles of the observed sequences themselves; no model is assumed."""
    network = trajectories.network
    if not len(network.components):
        raise InputError("the sequence has no cycle: it never returns to a state")
    return _erased(network, trajectories.pieces(), round(network.weights.sum()), "sequence")


def simulate(network: Network, steps: int, seed: int) -> Iterator[Ints]:
    """Yield, in blocks, the steps + 1 nodes of one stationary walk on the largest component."""
    walk, rng = network.walk, np.random.default_rng(seed)
    members = walk.components.members(0)
    origin = Stratum(members, np.cumsum(walk.visits[members])).spread(1, rng)
    yield origin.astype(np.int32)
    for paths in Walkers(AliasTable.of(walk.flow), origin, rng).advance(steps):
        yield paths[0].copy()


def follow_one_trajectory(network: Network, steps: int, seed: int) -> Cycles:
    """Sample as the paper does: one walk, whose unfinished chain is dropped."""
    return replace(erase_walk(network, simulate(network, steps, seed), steps), seed=seed)


def erase_walk(network: Network, blocks: Iterable[Ints], steps: int) -> Cycles:
    """Return the cycles of one walk on a known network, given in consecutive blocks."""
    pieces = ((block, number > 0) for number, block in enumerate(blocks))
    return replace(_erased(network, pieces, steps, "trajectory"), stopped_by="steps")
