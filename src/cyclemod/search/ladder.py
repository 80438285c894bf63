"""The resolutions at which partitions are sought, from fine to coarse."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask

#: Most networks are best cut near resolution 1, so rungs are √2 apart there, and else double.
_MIDDLE = (4.0, 2.8, 2.0, 1.4, 1.0, 0.7, 0.5)
_RUNGS = (*(2.0 ** np.arange(20, 2, -1)).tolist(), *_MIDDLE, *(0.5 ** np.arange(2, 25)).tolist())
#: A part needs room for two modules of two nodes.
FEWEST_NODES = 4
#: A rung, and the parts that are searched at it.
Rung = tuple[float, Mask]


def _between(lowest: Floats, highest: Floats) -> list[Rung]:
    """Return the rungs that lie within the limits of any part."""
    least, most = lowest.min(), highest.max()
    rungs = (rung for rung in _RUNGS if least <= rung <= most)
    return [(rung, (lowest <= rung) & (rung <= highest)) for rung in rungs]


def ladder_for(sizes: Ints) -> list[Rung]:
    """At the top, modules are about as many as they are large."""
    return _between(1 / sizes, np.sqrt(sizes) * (sizes >= FEWEST_NODES))


def above_the_ladder(sizes: Ints, resolutions: Floats) -> list[Rung]:
    """Return finer rungs, for the parts whose resolution is at the top of their ladder."""
    top = np.sqrt(sizes)
    return _between(top, (2 * resolutions > top) * sizes / FEWEST_NODES**2)
