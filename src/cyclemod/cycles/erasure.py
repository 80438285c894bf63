"""The cycles that loop erasure finds in one path, observed or simulated."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod._utils.messages import report_progress
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import from_batches
from cyclemod.cycles.sampling.walkers import AliasTable, Stratum, Walkers
from cyclemod.cycles.tally import Chains, Counter, Tally
from cyclemod.errors import InputError
from cyclemod.network import Network
from cyclemod.series.trajectories import Trajectories

#: Steps erased in one call, so that Ctrl-C is heard and little room is reserved ahead.
_PIECE = 2**16


def _blocks_of_time(pieces: Iterator[tuple[Ints, bool]], steps: int, size: int) -> Iterator[Tally]:
    """Yield the cycle counts of consecutive, equally long blocks. Chains run on across blocks."""
    ends = np.linspace(0, steps, min(BATCHES, steps) + 1).astype(np.int64)[1:].tolist()
    counter, chain, done = Counter(size), Chains(np.zeros(1)), 0
    for piece, joined in pieces:
        if not joined:
            chain, piece = Chains(piece[:1]), piece[1:]
        while len(piece):
            taken = min(len(piece), ends[0] - done, _PIECE)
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
