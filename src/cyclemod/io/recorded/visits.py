"""From the visits of paths to their network, which keeps the paths."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from pandas.util import hash_array

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.words import counted
from cyclemod.cycles.network import Names, Network, from_edges
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.sums import select
from cyclemod.errors import InputError
from cyclemod.io.names import warn_of_lookalikes
from cyclemod.io.recorded.events import check_steps, places_in


@dataclass(frozen=True, eq=False)
class Visits:
    """What every reader of paths returns."""

    names: Sequence[Hashable] | Names
    #: The paths end to end, as positions in `names`. No step crosses a gap, which is -1.
    nodes: Ints
    #: The number of each visit's path, and how often that path was taken.
    paths: Ints
    counts: Floats
    #: What was read, in words.
    note: str


def network_of_paths(visits: Visits) -> Network:
    nodes, paths = visits.nodes, visits.paths
    is_step = (paths[1:] == paths[:-1]) & (nodes[1:] >= 0) & (nodes[:-1] >= 0)
    if not is_step.any():
        raise InputError(
            "no path has two nodes, so there is no step; for an unusual separator pass --delimiter"
        )
    at = np.flatnonzero(is_step)
    network = from_edges(visits.names, nodes[at], nodes[at + 1], visits.counts[at])
    warn_of_lookalikes(network.nodes)
    place = places_in(network, visits.names)
    pieces = np.cumsum(np.diff(at, prepend=-2) > 1, dtype=np.int32) - 1
    steps = Steps(len(network), place[nodes[at]], place[nodes[at + 1]], visits.counts[at], pieces)
    check_steps(steps := steps.at(steps.amounts > 0), "step")
    steps = _merged(steps)
    taken, total = steps.amounts[~steps.continues].sum(), steps.amounts.sum()
    notes = [visits.note, f"They are {counted(round(taken), 'path')}, with {total:,.0f} steps."]
    if gaps := np.count_nonzero(nodes < 0):
        notes.append(f"Visits without a node break their path: {gaps:,}.")
    return replace(network, notes=tuple(notes), origin=steps)


def _merged(steps: Steps) -> Steps:
    """Add up equal paths, and order them by a hash. So neither their order nor form matters."""
    firsts = np.flatnonzero(~steps.continues)
    starts = np.append(firsts, len(steps))
    place = np.arange(len(steps)) - np.repeat(firsts, np.diff(starts))
    edges = hash_array(steps.sources.astype(np.int64) * steps.size + steps.targets)
    hashes = np.add.reduceat(hash_array(edges + place.astype(np.uint64) + np.uint64(1)), firsts)
    _, chosen, numbers = np.unique(hashes, return_index=True, return_inverse=True)
    starts, kept = select(starts, np.arange(len(steps), dtype=np.int32), chosen)
    carriers = np.repeat(np.arange(len(chosen), dtype=np.int32), np.diff(starts))
    counts = np.bincount(numbers, steps.amounts[firsts])
    return replace(steps.at(kept), amounts=counts[carriers], carriers=carriers)
