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
#: Steps of the particle on a ring in each frame.
_KICKS = 20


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


@kernel
def _diffuse(
    angles: Floats, kicks: Floats, wells: int, barrier: float, force: float, step: float
) -> None:
    angle = 0.0
    for frame in range(len(angles)):
        for kick in kicks[frame]:
            pull = force - barrier * wells / 2 * np.sin(wells * angle)
            angle += pull * step + np.sqrt(2 * step) * kick
        angles[frame] = angle


def driven_ring(
    frames: int,
    *,
    wells: int = 4,
    barrier: float = 4.0,
    force: float = 2.0,
    dt: float = 0.01,
    seed: int = 0,
) -> pd.DataFrame:
    """Return the `angle` of a particle that diffuses round a ring of wells, pushed by a force.

    The barrier and the force are in units of kT, and the diffusion constant is 1. `turns` counts
    its net turns so far, each of which produces 2π · force nats of entropy.
    """
    angles, kicks = np.empty(frames), np.random.default_rng(seed).normal(size=(frames, _KICKS))
    _diffuse(angles, kicks, wells, float(barrier), float(force), dt / _KICKS)
    return pd.DataFrame({"angle": angles % (2 * np.pi), "turns": angles / (2 * np.pi)})
