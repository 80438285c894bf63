"""A study's third stage: erase the loops of each sample."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from cyclemod import decompose
from cyclemod._utils.messages import warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.erasure import erase_walk
from cyclemod.cycles.network import Network
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import ConvergenceError, InputError, NoCycleError
from studies.records import Case, Run, Settings, case_of
from studies.timing import Stopwatch


def runs(
    cases: list[Case], samples: Iterable[dict[int, Any]], sweep: Settings, threads: int
) -> Iterator[Run]:
    """Yield the exact cycles first. A sample that is too short fails alone."""
    seeds, timed = sweep["seeds"], Stopwatch(sweep["timed"])
    for case, seed in zip(cases if sweep["exact"] else [], seeds, strict=False):
        exact = partial(decompose, case.data, method="exact", open=sweep["sampling"].get("open"))
        yield _attempt(exact, case.data, seed, math.inf, timed)
    for seed, sample in zip(seeds, samples, strict=True):
        options = sweep["sampling"] | {"seed": seed, "threads": threads}
        for steps in sweep["steps"]:
            data = case_of(cases, seeds, seed).data
            call = partial(_cycles, data, sample.get(steps), steps, options)
            seen = sample.get(steps, data) if isinstance(data, Trajectories) else data
            # Else each seed's states would give the whole series another number of steps.
            counted = steps or (len(data) if isinstance(data, Trajectories) else None)
            yield _attempt(call, seen, seed, counted, timed)


def _attempt(
    call: Any, data: Network | Trajectories, seed: int, steps: float | None, timed: Stopwatch
) -> Run:
    try:
        cycles, seconds = timed(call)
    except (InputError, ConvergenceError) as error:
        warn(f"Some runs gave no cycles: {error}.")
        empty = None
        if isinstance(error, NoCycleError):  # A method for the whole network can still answer.
            empty = Cycles.none(data if isinstance(data, Network) else data.network)
        return Run(seed, steps or math.inf, empty, error=str(error))
    return Run(seed, steps or cycles.steps or math.inf, cycles, seconds)


def _cycles(data: Network | Trajectories, sample: Any, steps: int, options: Settings) -> Cycles:
    is_sampled = options.get("open") or options.get("method", "sample") != "sample"
    if isinstance(data, Trajectories) and not is_sampled:  # The other inputs may need these.
        options = options | {"tolerance": None, "max_steps": None}
    if sample is None:  # A copy, so that solving the walk is part of the time.
        return decompose(replace(data), **options, steps=steps if options.get("open") else None)
    if isinstance(data, Trajectories):
        return decompose(sample, **options)
    if isinstance(sample, np.ndarray):
        return erase_walk(data, [sample[: steps + 1].astype(np.int32)], steps)
    return NetworkSampler(data).pool(sample, steps, options["seed"])
