"""Series of measurements from continuous processes."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from common.arrays import Floats
from cyclemod import datasets
from studies.records import Case

#: Frames that are dropped while a process forgets its start.
_TRANSIENT = 2000


def lorenz(frames: int) -> Case:
    return Case(datasets.lorenz(frames))


def two_centres(seed: int, frames: int) -> Case:
    """x and y on a noisy circle, whose centre jumps between two places."""
    series = datasets.two_centres(frames, seed=seed)
    return Case(series[["x", "y"]], series["centre"].to_numpy()[None])


def driven_ring(seed: int, frames: int, force: float = 2, **arguments: float) -> Case:
    """The `angle` of `cyclemod.datasets.driven_ring`, whose turns and heat are known."""
    series = datasets.driven_ring(frames, force=force, seed=seed, **arguments)  # type: ignore[arg-type]
    turns = series["turns"].iloc[-1]
    return Case(series[["angle"]], truth={"turns": turns, "entropy": 2 * np.pi * force * turns})


def _one_module(signal: Floats, rng: np.random.Generator) -> Case:
    """Add noise of up to 0.4, and name the columns x and y."""
    values = signal + rng.normal(0, rng.uniform(0, 0.4), signal.shape)
    table = pd.DataFrame(values, columns=["x", "y"][: signal.shape[1]])
    return Case(table, np.zeros((1, len(table)), int))


def one_well(seed: int, frames: int, columns: int = 1) -> Case:
    """An Ornstein–Uhlenbeck process, with a memory from 2 frames to a hundredth of the series."""
    rng = np.random.default_rng([seed, frames, columns])
    kept = np.exp(-1 / np.exp(rng.uniform(np.log(2), np.log(frames / 100))))
    kicks = rng.normal(size=(_TRANSIENT + frames, columns))
    return _one_module(lfilter([np.sqrt(1 - kept**2)], [1, -kept], kicks, axis=0)[_TRANSIENT:], rng)


def limit_cycle(seed: int, frames: int, columns: int = 1) -> Case:
    """A circle with a diffusing phase, and a period of 10 to 200 frames. One column is a sine."""
    rng = np.random.default_rng([seed, frames, columns])
    step = 2 * np.pi / np.exp(rng.uniform(np.log(10), np.log(200)))
    phase = np.cumsum(rng.normal(step, rng.uniform(0, 0.2) * step**0.5, frames))
    return _one_module(np.column_stack([np.cos(phase), np.sin(phase)])[:, :columns], rng)
