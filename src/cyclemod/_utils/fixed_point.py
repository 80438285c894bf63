"""Anderson's extrapolation, which speeds up a slow fixed-point iteration."""

import numpy as np

from cyclemod._utils.arrays import Floats


def anderson(images: list[Floats], changes: list[Floats]) -> Floats:
    """Return the mix of the latest images f(x) whose change f(x) − x should be smallest."""
    if len(images) == 1:
        return images[0]
    mix = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1])[0]
    return images[-1] - mix @ np.diff(images, axis=0)
