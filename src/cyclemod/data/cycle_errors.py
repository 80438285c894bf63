"""How far the weights of cycles would vary in a repeat of the data, as relative variances."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, look_up, order_by, with_data
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import collected
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.cycles.reweighting import random_shares
from cyclemod.cycles.sums import edge_positions, next_entries, select
from cyclemod.data.ties import Ties

#: Resamplings that give the error of the stationary law to about a fifth.
_RESAMPLINGS = 16


def of_walk(cycles: Cycles, chosen: Ints) -> Floats:
    """A weight is about the stationary law at its busiest node, times the chances of its steps.

    Each factor adds its relative variance. In an open flow the counts themselves are the factors.
    """
    network, (starts, nodes) = cycles.network, select(cycles.starts, cycles.nodes, chosen)
    counts = network.weights.data[edge_positions(network.weights, starts, nodes)]
    if isinstance(cycles, OpenCycles):
        return np.add.reduceat(1 / counts, starts[:-1])
    totals = network.components.inside(network.weights).sum(axis=1)
    of_steps = np.add.reduceat(1 / counts - 1 / totals[nodes], starts[:-1])
    owners = np.repeat(np.arange(len(chosen)), np.diff(starts))
    busiest = nodes[order_by(owners, -network.walk.pi[nodes])[starts[:-1]]]
    return np.asarray(of_steps + _variances_of_law(network)[busiest])


@kept_on_owner
def _variances_of_law(network: Network) -> Floats:
    """Return those of its logarithm, in the unit of the cycles' weights."""
    rng, counts = np.random.default_rng(0), network.weights
    copies = (with_data(counts, random_shares(rng, counts.data)) for _ in range(_RESAMPLINGS))
    with collected():  # What a solver says of a copy is no news about the data.
        walks = (replace(network, weights=copy).walk for copy in copies)
        laws = [walk.pi * look_up(walk.unit, walk.components.labels, 0) for walk in walks]
    return np.asarray(np.log(np.array(laws) + FLOOR).var(axis=0, ddof=1))


def of_blocks(cycles: Cycles, chosen: Ints) -> Floats:
    """Take the scatter among a sequence's blocks of time, and at least that of a count."""
    counts = cycles.weights[chosen] * (cycles.steps or 1)
    if cycles.closed_steps is not None:
        counts = cycles.weights[chosen] * cycles.closed_steps[cycles.component[chosen]]
    return np.maximum(cycles.relative_errors(chosen) ** 2, 1 / counts)


def of_trips(cycles: Cycles, chosen: Ints, ties: Ties) -> Floats:
    """A cycle holds its share of the independent events on each of its edges."""
    edges, (starts, nodes) = cycles.network.weights, select(cycles.starts, cycles.nodes, chosen)
    ends = nodes, nodes[next_entries(starts)]
    events = ties.weights[*ends] ** 2 / np.maximum(ties.variances[*ends], FLOOR)
    # A self-loop is no tie, so nothing is known but that it happened.
    per_event = (edges[*ends] + edges[*ends[::-1]]) / np.maximum(events, 1)
    amounts = cycles.weights[chosen] * cycles.units(chosen)
    return np.asarray(np.maximum.reduceat(per_event, starts[:-1]) / amounts)
