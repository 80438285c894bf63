"""Paths without memory: each step is drawn from all the steps that left its node."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, rows_of, with_data
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.steps import Steps

#: Random copies of small data have about so many steps together.
FEWEST_STEPS = 200_000


def markov_walks(steps: Steps, weights: Sparse, rng: np.random.Generator) -> Steps:
    """Return the paths with their starts, lengths, amounts and times, but with a walk's steps.

    A walk that reaches a dead end starts afresh where its path was.
    """
    # Each node's chances sum to 1, so light nodes lose no digits in the running sum.
    chances = with_data(weights, weights.data / weights.sum(axis=1)[rows_of(weights)])
    walk = chances.indptr.astype(np.int64), chances.indices.astype(np.int32)
    sources, targets, joins = steps.sources.copy(), np.empty_like(steps.targets), steps.continues
    reach, joins = np.append(0, np.cumsum(chances.data)), joins.copy()
    _redraw(*walk, reach, rng.random(len(steps)), sources, targets, joins)
    carriers = np.cumsum(~joins, dtype=np.int32) - 1
    return replace(steps, sources=sources, targets=targets, carriers=carriers, items=None)


@kernel
def _redraw(
    rows: Ints,
    columns: Ints,
    reach: Floats,
    draws: Floats,
    sources: Ints,
    targets: Ints,
    joins: Mask,
) -> None:
    for step in range(len(draws)):
        joins[step] = joins[step] and rows[targets[step - 1]] < rows[targets[step - 1] + 1]
        if joins[step]:
            sources[step] = targets[step - 1]
        low, high = rows[sources[step]], rows[sources[step] + 1] - 1
        drawn = reach[low] + draws[step]
        while low < high:
            middle = (low + high) // 2
            if reach[middle + 1] <= drawn:
                low = middle + 1
            else:
                high = middle
        targets[step] = columns[low]
