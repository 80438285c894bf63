"""A study's second stage: the cycles of one input, for each seed and each number of steps."""

import math
import warnings
from collections.abc import Iterator

import numpy as np

from common.settings import Settings
from cyclemod import ConvergenceError, Cycles, InputError, Trajectories, find_cycles, stretch
from studies.records import Case, Run, by_seed


def runs(cases: list[Case], sweep: Settings, threads: int) -> Iterator[Run]:
    """Yield the exact cycles first. A sample that is too short fails alone."""
    for case, seed in zip(cases if sweep["exact"] else [], sweep["seeds"], strict=False):
        yield _attempt(case, sweep, seed, math.inf, threads)
    for seed, case in by_seed(cases, sweep["seeds"]).items():
        for steps in sweep["steps"]:
            yield _attempt(case, sweep, seed, steps, threads)


def _attempt(case: Case, sweep: Settings, seed: int, steps: float | None, threads: int) -> Run:
    data, part, cycles = case.data, None, None
    options: Settings = sampling_of(sweep, steps) | {"seed": seed, "threads": threads}
    try:
        if isinstance(data, Trajectories):
            # Counted in frames, since each seed's states give the series another number of steps.
            steps = steps or len(data)
            part = random_stretch(data, int(steps), seed) if steps < len(data) else None
        cycles = Cycles.none(data) if steps == 0 else find_cycles(part or data, **options)
    except (InputError, ConvergenceError) as error:
        warnings.warn(f"Some runs gave no cycles: {error}.", stacklevel=2)
        return Run(seed, steps or math.inf, None, part, str(error))
    return Run(seed, cycles.steps or math.inf if steps is None else steps, cycles, part)


def sampling_of(sweep: Settings, steps: float | None) -> Settings:
    """Return those of the study's options that apply to this kind of input."""
    options = sweep["sampling"]
    if sweep["kind"] in ("time", "paths"):  # Their cycles are those that happened.
        return {}
    if steps == math.inf:
        return {"exact": True, "open": options.get("open")}
    if sweep["kind"] == "network":
        return dict(options, steps=steps)
    is_sampled = options.get("open") or options.get("decomposition", "sample") != "sample"
    return options if is_sampled else options | {"tolerance": None, "max_steps": None}


def random_stretch(series: Trajectories, frames: int, seed: int) -> Trajectories:
    first = np.random.default_rng(seed).integers(len(series) - frames + 1)
    return stretch(series, int(first), frames)
