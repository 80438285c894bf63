"""Anderson's extrapolation, which speeds up a slow fixed-point iteration."""

from collections import deque

import numpy as np

from cyclemod._utils.arrays import Floats


class Anderson:
    """The latest `memory` images f(x), with their changes f(x) − x."""

    def __init__(self, memory: int) -> None:
        self.history: deque[tuple[Floats, Floats]] = deque(maxlen=memory)

    def step(self, image: Floats, change: Floats, *, extrapolate: bool = True) -> Floats:
        """Take in an image, and return the mix of images whose change should be smallest."""
        self.history.append((image, change))
        if len(self.history) == 1 or not extrapolate:
            return image
        images, changes = zip(*self.history, strict=True)
        mix = np.linalg.lstsq(np.diff(changes, axis=0).T, change)[0]
        return image - mix @ np.diff(images, axis=0)
