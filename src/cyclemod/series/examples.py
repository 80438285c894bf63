"""Time series with a known answer."""

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod._utils.compiling import kernel

#: Time between frames, which gives some 35 of them to a turn around one wing.
LORENZ_STEP = 0.02
#: Runge–Kutta steps in a frame, to keep the error of integration small.
_SUBSTEPS = 4
#: Frames dropped while the path settles on the attractor.
_TRANSIENT = 1000


@kernel
def _lorenz_field(point: Floats) -> Floats:
    x, y, z = point
    return np.array([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z])


@kernel
def _integrate_lorenz(points: Floats) -> None:
    """Take fixed Runge–Kutta steps. A library's solver would not round alike on every machine."""
    point, step = points[0], LORENZ_STEP / _SUBSTEPS
    for frame in range(_SUBSTEPS, _SUBSTEPS * len(points)):
        first = _lorenz_field(point)
        second = _lorenz_field(point + step / 2 * first)
        third = _lorenz_field(point + step / 2 * second)
        fourth = _lorenz_field(point + step * third)
        point = point + step / 6 * (first + 2 * second + 2 * third + fourth)
        points[frame // _SUBSTEPS] = point


def lorenz(frames: int) -> pd.DataFrame:
    """Return x, y and z on the Lorenz attractor (σ = 10, ρ = 28, β = 8/3), every LORENZ_STEP."""
    points = np.ones((_TRANSIENT + frames, 3))
    _integrate_lorenz(points)
    return pd.DataFrame(points[_TRANSIENT:], columns=["x", "y", "z"])


def two_centres(
    frames: int, *, switching: float = 0.001, noise: float = 0.2, seed: int = 0
) -> pd.DataFrame:
    """Return x and y on a noisy unit circle, 30 frames a turn, around one `centre` of two."""
    rng = np.random.default_rng(seed)
    centre = np.cumsum(rng.random(frames) < switching) % 2
    phase = np.cumsum(rng.normal(2 * np.pi / 30, 0.05, frames))
    x, y = np.array([3 * centre + np.cos(phase), np.sin(phase)]) + rng.normal(0, noise, (2, frames))
    return pd.DataFrame({"x": x, "y": y, "centre": centre})
