"""The cycles of a series between its modules.

Each turn round a ring is another cycle of fine states. On the sequence of modules all are one, and
steps back and forth across a border close as shuttles, which leaves the count of turns exact.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Sparse, offsets
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.sums import next_entries
from cyclemod.cycles.tally import merge
from cyclemod.data.series.erasure import blocks_of_frames
from cyclemod.data.series.pairs import BLOCKS
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError

#: A cycle has a direction if its net turns exceed so many standard errors of a fair coin's.
_DIRECTED = 4.0


def module_cycles(modules: Trajectories) -> Cycles:
    """Return the cycles from each frame to the next, with weights per frame."""
    steps = replace(modules, lag=1, keep_loops=False)
    try:
        network = steps.network
    except InputError:  # It never leaves its module.
        return Cycles.none(Network(steps.states, Sparse((len(steps.states),) * 2)))
    tally, batches = merge(blocks_of_frames(steps, round(network.weights.sum())))
    if not len(tally.weights):
        return Cycles.none(network)
    per_frame = batches.shape[0] / modules.known_frames
    errors = batches * per_frame if batches.shape[0] == BLOCKS else None
    return Cycles(network, tally.starts, tally.nodes, tally.weights * per_frame, "sequence", errors)


def with_affinities(table: pd.DataFrame, passed: Sparse) -> pd.DataFrame:
    """Give each cycle the sum of log(forwards / backwards) over its steps, from these passages.

    A whole turn backwards is too rare to be counted on any but a gently driven ring. A passage
    that never occurred counts as half of one.
    """
    if not len(table):
        return table
    starts, sources = offsets(table["length"].to_numpy()), np.concatenate(table["nodes"].tolist())
    targets = sources[next_entries(starts)]
    forward, backward = (
        np.maximum(passed[*ends], 0.5) for ends in ((sources, targets), (targets, sources))
    )
    affinity = np.add.reduceat(np.log(forward) - np.log(backward), starts[:-1])
    has_reversal = table["net"] < table["weight"]
    entropy = table["net"] * affinity * np.where(has_reversal, 0.5, 1)
    return table.assign(affinity=affinity, entropy_production=entropy)


def directed_turns(table: pd.DataFrame, frames: int) -> pd.DataFrame:
    """Return the cycles of a table that are run more often one way, the most net turns first."""
    net, both = table["net"] * frames, (2 * table["weight"] - table["net"]) * frames
    turns = {"modules": table["nodes"], "net_turns": net.round().astype(int)}
    found = pd.DataFrame(turns | {"affinity": table["affinity"]})[net > _DIRECTED * np.sqrt(both)]
    return found.sort_values("net_turns", ascending=False, kind="stable")
