"""Random copies of events and of paths."""

import math
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, offsets, rows_of, with_data
from cyclemod._utils.caching import kept_on_owner
from cyclemod.cycles.loops import Loops
from cyclemod.cycles.network import Network
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.tracing import routes_of
from cyclemod.data.circulation.markov import FEWEST_STEPS, markov_walks
from cyclemod.data.nulls import rewired

#: A few events are shuffled at most so often. A smaller effort lowers that, but not past a floor.
_MOST_SHUFFLES, _LEAST_EFFORT = 256, 0.03


@kept_on_owner
def shuffled_loops(events: Steps, seed: int, effort: float, *, network: Network) -> Loops:
    """Return the loops that the same events have if their times are dealt out at random."""
    rng = np.random.default_rng([seed, 5])
    shuffles = math.ceil(
        max(effort, _LEAST_EFFORT) * min(FEWEST_STEPS / len(events), _MOST_SHUFFLES)
    )
    copies = (
        replace(events.at(rng.permutation(len(events))), times=events.times)
        for _ in range(shuffles)
    )
    routes = (routes for copy in copies for routes in routes_of(copy))
    return Loops.of(routes, network.weights * shuffles)


@kept_on_owner
def markov_loops(paths: Steps, seed: int, effort: float, *, network: Network) -> Loops:
    """Return the loops of walks that start as the paths do, are as long, and have no memory."""
    repeated = _repeated(paths, max(effort, _LEAST_EFFORT) * FEWEST_STEPS)
    walks = markov_walks(repeated, network.weights, np.random.default_rng([seed, 5]))
    return Loops.of(routes_of(walks), walks.summed())


def _repeated(paths: Steps, fewest: float) -> Steps:
    """Split each path into equal copies, the more the heavier it is, so no one draw decides."""
    firsts = np.flatnonzero(~paths.continues)
    lengths = np.diff(firsts, append=len(paths))
    shares = np.add.reduceat(paths.amounts / paths.amounts.sum(), firsts)
    copies = np.round(shares * max(len(paths), fewest) / lengths).astype(np.int64).clip(1)
    original: Ints = np.repeat(np.arange(len(firsts)), copies)
    carriers = np.repeat(np.arange(len(original), dtype=np.int32), lengths[original])
    shifts = firsts[original] - offsets(lengths[original])[:-1]
    repeated = paths.at(np.arange(len(carriers)) + shifts[carriers])
    amounts = repeated.amounts / copies[original][carriers]
    return replace(repeated, amounts=amounts, carriers=carriers, items=None)


def rewired_events(events: Steps, network: Network, rng: np.random.Generator) -> Steps:
    """Move all events of each edge to the place that it has in a rewired network."""
    numbered = with_data(network.weights, 1.0 + np.arange(network.weights.nnz))
    moved = rewired(replace(network, weights=numbered), rng).weights
    edges = np.argsort(moved.data)[numbered[events.sources, events.targets].astype(np.int64) - 1]
    targets = moved.indices[edges].astype(np.int32)
    return replace(events, sources=rows_of(moved)[edges], targets=targets)
