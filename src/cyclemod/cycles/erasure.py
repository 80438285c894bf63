"""The cycles that loop erasure finds in one path, observed or simulated."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, sum_by
from cyclemod._utils.messages import report_progress
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.network import Network
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import from_batches
from cyclemod.cycles.sampling.walkers import AliasTable, Stratum, Walkers
from cyclemod.cycles.tally import Chains, Counter, Tally

#: Steps erased in one call, so that Ctrl-C is heard and little room is reserved ahead.
_PIECE = 2**16


def steps_by_block(steps: int) -> Ints:
    """Return the number of steps up to the end of each of the equally long blocks."""
    return np.linspace(0, steps, min(BATCHES, steps) + 1).astype(np.int64)[1:]


def extend_chain(chain: Chains, path: Ints, counter: Counter) -> None:
    for at in range(0, len(path), _PIECE):
        counter.erase(chain, np.ascontiguousarray(path[None, at : at + _PIECE]), 1.0)


def _blocks_of_walk(paths: Iterable[Ints], steps: int, size: int) -> Iterator[Tally]:
    """Yield the cycle counts of consecutive blocks of one walk, which can be read only once."""
    ends = steps_by_block(steps).tolist()
    counter, chain, done = Counter(size), None, 0
    for path in paths:
        if chain is None:
            chain, path = Chains(path[:1]), path[1:]
        while len(path):
            taken = min(len(path), ends[0] - done)
            extend_chain(chain, path[:taken], counter)
            path, done = path[taken:], done + taken
            if done == ends[0]:
                yield counter.tally()
                counter, ends = Counter(size), ends[1:]


def erased_cycles(network: Network, tallies: Iterator[Tally], steps: int, source: Source) -> Cycles:
    components, closed = network.components, np.zeros(len(network.components))

    def blocks() -> Iterator[Tally]:
        for done, tally in enumerate(tallies, 1):
            report_progress("Erasing loops", done / min(BATCHES, steps))
            homes = components.labels[tally.nodes[tally.starts[:-1]]]
            closed[:] += sum_by(homes, tally.weights * tally.lengths, len(components))
            yield tally

    cycles = from_batches(network, blocks(), source, steps)
    return replace(
        cycles,
        batches=cycles.batches if steps >= BATCHES else None,
        steps=steps,
        unfinished=1 - float(closed.sum()) / steps,
        closed_steps=closed if cycles.is_observed else None,
    )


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
    tallies = _blocks_of_walk(simulate(network, steps, seed), steps, len(network))
    cycles = erased_cycles(network, tallies, steps, "trajectory")
    return replace(cycles, stopped_by="steps", seed=seed)
