"""A study's second stage: the walks, or the stretches of a series, for each number of steps."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cyclemod.cycles.erasure import simulate
from cyclemod.cycles.network import Network
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.data.kinds import data_of
from cyclemod.data.series.preparing import stretch_of
from cyclemod.data.series.trajectories import Trajectories
from studies.records import Case, Settings, case_of


def samples(cases: list[Case], sweep: Settings, threads: int) -> Iterator[dict[int, Any]]:
    """Yield for each seed what `decompose` needs, by the number of steps.

    Where that number is left open, sampling and erasing take turns, and both are left to it.
    """
    counts, method = list(filter(None, sweep["steps"])), sweep["sampling"].get("method", "sample")
    for seed in sweep["seeds"]:
        data = case_of(cases, sweep["seeds"], seed).data
        if not counts:
            yield {}
        elif isinstance(data, Trajectories):
            yield {frames: _stretch(data, frames, seed) for frames in counts}
        elif data_of(data).own_source:
            yield {}  # Events and paths bring their own cycles.
        elif sweep["sampling"].get("open") or not len(data.components):
            yield {}  # An open flow is sampled on another network, and an acyclic one not at all.
        elif method == "trajectory":  # Shorter walks are the starts of the longest.
            yield dict.fromkeys(counts, _walk(data, counts[-1], seed))
        else:
            sampler = NetworkSampler(data)
            yield {
                steps: [*sampler.batches(range(BATCHES), steps, seed, threads)] for steps in counts
            }


def _walk(network: Network, steps: int, seed: int) -> Any:
    small = np.min_scalar_type(len(network))
    return np.concatenate([block.astype(small) for block in simulate(network, steps, seed)])


def _stretch(series: Trajectories, frames: int, seed: int) -> Trajectories:
    """Return so many consecutive frames from a random place, or all if they are fewer."""
    frames = min(frames, len(series))
    first = int(np.random.default_rng(seed).integers(len(series) - frames + 1))
    return stretch_of(series, first, frames)
