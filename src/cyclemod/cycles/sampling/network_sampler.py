"""Cycle weights for a whole network, from samples or from the exact formula."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from cyclemod._utils.arrays import Floats, Mask, Sparse, rows_of, with_data
from cyclemod._utils.limits import TINY_COMPONENT
from cyclemod._utils.messages import report_progress
from cyclemod._utils.threads import heard_in_order
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.exact import tiny_weights
from cyclemod.cycles.network import Network
from cyclemod.cycles.sampling.component_sampler import BATCHES, Sampler
from cyclemod.cycles.tally import Tally, concatenate, merge
from cyclemod.cycles.walk.steady import Walk
from cyclemod.errors import InputError

#: Side components get steps by their share of the edges, but this many at least, to be covered.
_SIDE_STEPS = 10**5


def _with_rings(walk: Walk, parts: list[Tally]) -> Tally:
    """Add the components that are one ring."""
    numbers, firsts = np.unique(walk.components.labels, return_index=True)
    firsts, sizes = firsts[numbers >= 0][walk.is_ring], walk.components.sizes[walk.is_ring]
    return concatenate([*parts, Tally.rings(walk.flow, firsts, sizes, 1)])


def _tiny(walk: Walk) -> tuple[Mask, list[Tally]]:
    """Solve the tiny side components exactly, which is quicker than sampling them."""
    is_tiny = (walk.components.sizes <= TINY_COMPONENT) & ~walk.is_ring
    is_tiny[0] = False
    return is_tiny, [tiny_weights(*stack) for stack in walk.components.stacks(walk.flow, is_tiny)]


def solve_components(network: Network, solve: Callable[[Sparse], Tally], source: Source) -> Cycles:
    """Decompose the flow of each component with `solve`."""
    report_progress("Listing cycles")
    walk = network.walk
    is_done, parts = _tiny(walk) if source == "exact" else (walk.is_ring, [])
    others = np.flatnonzero(~(is_done | walk.is_ring)).tolist()
    solved = [solve(walk.block(c)).renamed(walk.components.members(c)) for c in others]
    tally = _with_rings(walk, solved + parts)
    return Cycles(network, tally.starts, tally.nodes, tally.weights, source)


def from_batches(
    network: Network, batches: Iterable[Tally], source: Source, entries: int = 0
) -> Cycles:
    """Pool batches, and scale each component's weights so that Σ |γ| w(γ) = 1."""
    tally, table = merge(batches, entries)
    component = network.components.labels[tally.nodes[tally.starts[:-1]]]
    if source != "sequence" and not (component == 0).any():  # A sequence need not return.
        raise InputError("no cycle closed: the number of steps is too small")
    mass, count = tally.lengths * tally.weights, len(network.components)
    # The sampler knows self-loops exactly, so only the other cycles are scaled.
    known = (tally.lengths == 1) & (source == "sample")
    wanted = np.ones(count)
    if source == "sample":
        flow = network.walk.flow
        away = flow.indices != rows_of(flow)
        wanted = network.components.total(with_data(flow, flow.data * away).sum(axis=1))
    factor = np.ones(len(mass))
    counted = np.bincount(component, mass * ~known, minlength=count)
    factor[~known] = wanted[component[~known]] / counted[component[~known]]
    table.data *= factor[table.indices]
    return Cycles(network, tally.starts, tally.nodes, tally.weights * factor, source, table)


class NetworkSampler:
    """Samples every component. A batch depends on the seed and its number, and on nothing else."""

    def __init__(self, network: Network) -> None:
        self.network, walk = network, network.walk
        tiny, parts = _tiny(walk)
        self.solved = _with_rings(walk, parts)
        self.samplers = {
            c: Sampler(walk.block(c)) for c in np.flatnonzero(~tiny & ~walk.is_ring).tolist()
        }
        self.edges = walk.components.total(np.diff(walk.flow.indptr))

    def _batch(self, number: int, steps: int, seed: int) -> Tally:
        parts = [self.solved] if len(self.solved.weights) else []
        for component, sampler in self.samplers.items():
            share = min(self.edges[component] / self.edges[0], 1)
            own_steps = max(round(share * steps), min(steps, _SIDE_STEPS))
            rng = np.random.default_rng([seed, component, number])
            tally = sampler.batch(-(-own_steps // BATCHES), rng)
            parts.append(tally.renamed(self.network.components.members(component)))
        return concatenate(parts)

    def batches(
        self, numbers: range, steps: int, seed: int, threads: int | None
    ) -> Iterator[Tally]:
        """Yield some of the batches of a sample of `steps` steps."""
        tallies = heard_in_order(partial(self._batch, steps=steps, seed=seed), numbers, threads)
        for done, tally in enumerate(tallies, 1):
            report_progress(f"Sampling {steps:,} steps", done / len(numbers))
            yield tally

    def pool(self, batches: Iterable[Tally], steps: int, seed: int) -> Cycles:
        """Return the sample that all batches, in order, make up."""
        room = steps + steps // 8  # The chains that walkers start with close too.
        cycles = from_batches(self.network, batches, "sample", room)
        return replace(
            cycles, slack=self._slack(cycles), steps=steps, seed=seed, stopped_by="steps"
        )

    def sample(self, steps: int, seed: int, threads: int | None) -> Cycles:
        return self.pool(self.batches(range(BATCHES), steps, seed, threads), steps, seed)

    def _slack(self, cycles: Cycles) -> Floats | None:
        slack = np.zeros(len(self.network))
        for component, sampler in self.samplers.items():
            slack[self.network.components.members(component)] = sampler.slack
        if not slack.any():
            return None
        return np.maximum.reduceat(slack[cycles.nodes], cycles.starts[:-1]) * (cycles.lengths > 1)
