"""The cycles that loop erasure finds in observed trajectories."""

from collections.abc import Iterator
from itertools import pairwise

from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.erasure import erased_cycles, extend_chain, steps_by_block
from cyclemod.cycles.tally import Chains, Counter, Tally
from cyclemod.data.series.mapped import release
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import NoCycleError


def blocks_of_frames(trajectories: Trajectories, steps: int) -> Iterator[Tally]:
    """Yield the cycle counts of consecutive stretches of frames. Chains run on across blocks.

    The strands of a lag see nearly the same events, so blocks are independent only if all
    strands advance through them together.
    """
    chains: dict[int, Chains] = {}
    for begin, end in pairwise([0, *trajectories.frames_holding(steps_by_block(steps)).tolist()]):
        counter = Counter(len(trajectories.states))
        for path, strand, joined in trajectories.pieces(begin, end):
            if not joined:
                chains[strand] = Chains(path[:1])
            extend_chain(chains[strand], path[1:], counter)
        release(trajectories.frames)
        yield counter.tally()


def erase_loops(trajectories: Trajectories) -> Cycles:
    """Return the cycles of the observed sequences themselves; no model is assumed."""
    network = trajectories.network
    steps = round(network.weights.sum())
    if len(network.components):
        cycles = erased_cycles(network, blocks_of_frames(trajectories, steps), steps, "sequence")
        if len(cycles):
            return cycles
    raise NoCycleError("the sequence has no cycle: it never returns to a state")
