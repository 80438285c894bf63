"""How long a series stays in each module, and how long it takes from one to another.

A stay or a passage that the end of a trajectory cuts short counts for as long as it was seen, and
for as much longer as the Markov chain between the modules expects. So long runs give what they
show, with or without the Markov property, and short runs give times longer than any of them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import FLOOR, Floats, Ints
from cyclemod._utils.compiling import kernel
from cyclemod.data.series.hidden import MOST_IN_MODEL
from cyclemod.data.series.kinetics.markov import interval_of, left_out, row_shares
from cyclemod.data.series.mapped import release
from cyclemod.data.series.pairs import BLOCKS, block_ends
from cyclemod.data.series.trajectories import Trajectories

#: Passages are timed between this many of the heaviest modules, as their pairs grow by the square.
MOST_MODULES = 16
#: The chain leaks this chance at each step, so that a passage that may never end has a solution.
#: That is then far above the longest time that any series could show.
_LEAK, _ENDLESS = 1e-15, 1e10


@dataclass(frozen=True, eq=False)
class Times:
    """Times in frames. `low` and `high` bound a 95% interval of the mean."""

    #: module, stays, mean, longest, low and high.
    dwell: pd.DataFrame
    #: source, target, passages, mean, low and high: from entering one to reaching the other.
    passage: pd.DataFrame


class _Counts(NamedTuple):
    """What `_follow` counts. All but the last have a first axis for the blocks of time."""

    #: For each module: the steps from it, and those that leave it.
    stays: Floats
    #: The steps between the heaviest modules, with all others as one more.
    steps: Floats
    #: From source to target: the passages that ended, and the frames of all.
    passages: Floats
    #: From source to target: the passages that were cut short, by the module that they were in.
    unfinished: Floats
    longest: Ints


@kernel
def _follow(
    frames: Ints,
    starts: Ints,
    labels: Ints,
    ends: Ints,
    counts: tuple[Floats, Floats, Floats, Floats, Ints],
) -> None:
    (stays, steps, passages, unfinished, longest), block = counts, 0
    timed, lumped = passages.shape[1], steps.shape[1] - 1
    began = np.empty((timed, timed), np.int64)  # When each passage under way began, or -1.
    for run in range(len(starts) - 1):
        current, entered, last = -1, 0, 0
        began[:] = -1
        for frame in range(starts[run], starts[run + 1]):
            while frame >= ends[block + 1]:
                block += 1
            if frames[frame] < 0:
                continue
            module = labels[frames[frame]]
            if current >= 0 and last == frame - 1:
                steps[block, min(current, lumped), min(module, lumped)] += 1
                stays[block, current, 0] += 1
                stays[block, current, 1] += module != current
            if module != current:
                current, entered = module, frame
                for other in range(timed if module < timed else 0):
                    if began[other, module] >= 0:
                        passages[block, other, module, 0] += 1
                        passages[block, other, module, 1] += frame - began[other, module]
                        began[other, module] = -1
                    if other != module and began[module, other] < 0:
                        began[module, other] = frame
            longest[module], last = max(longest[module], frame + 1 - entered), frame
        for source in range(timed):
            for target in range(timed):
                if began[source, target] >= 0:
                    passages[block, source, target, 1] += last - began[source, target]
                    unfinished[block, source, target, min(current, lumped)] += 1


def first_passages(counts: Floats, target: int) -> Floats:
    """Return the mean steps from each module to the target, for each matrix of counts.

    >>> first_passages(np.array([[[9.0, 1, 0], [1, 8, 1], [0, 1, 9]]]), 2).round(6)
    array([[30., 20.,  0.]])
    """
    others = np.arange(counts.shape[1]) != target
    moves, steps = row_shares(counts)[:, others][:, :, others], np.zeros(counts.shape[:2])
    leaving = (1 + _LEAK) * np.eye(others.sum()) - moves
    steps[:, others] = np.linalg.solve(leaving, np.ones((*moves.shape[:2], 1)))[..., 0]
    return np.where(abs(steps) < _ENDLESS, steps, np.inf)


def _dwell(steps: Floats, exits: Floats, longest: Ints) -> pd.DataFrame:
    means = np.where(exits > 0, steps / np.maximum(exits, FLOOR), np.inf)
    table = {"stays": exits[0].round().astype(int), "mean": means[0], "longest": longest}
    dwell = pd.DataFrame({"module": np.arange(len(longest))} | table | interval_of(means, exits[0]))
    return dwell[dwell["stays"] > 0]


def _passage(counts: _Counts, expected: Floats | None) -> pd.DataFrame:
    steps, unfinished = left_out(counts.steps), left_out(counts.unfinished)
    ended, frames = np.moveaxis(left_out(counts.passages), -1, 0)
    timed = ended.shape[1]
    source, target = np.nonzero(~np.eye(timed, dtype=bool))

    def by_chain(steps: Floats) -> Floats:
        return np.stack([first_passages(steps, own) for own in range(timed)], axis=1)

    ahead = by_chain(steps)
    rest = (unfinished * np.minimum(ahead, _ENDLESS**2)[:, None]).sum(axis=3)
    means = ((frames + rest) / np.maximum(ended + unfinished.sum(axis=3), 1))[:, source, target]
    if expected is not None:  # Visits that were too brief to be seen end passages too.
        inferred, seen = (own[:, target, source] for own in (by_chain(expected), ahead))
        means *= np.divide(inferred, seen, np.ones_like(means), where=np.isfinite(inferred + seen))
    means[means >= _ENDLESS] = np.inf
    jumps = steps[0] * (1 - np.eye(len(steps[0])))
    events = np.minimum(jumps.sum(axis=1)[source], jumps.sum(axis=0)[target])
    table = {"source": source, "target": target, "passages": ended[0, source, target].astype(int)}
    passage = pd.DataFrame(table | {"mean": means[0]} | interval_of(means, events))
    return passage[np.isfinite(means[0]) & (events > 0)]


def times(series: Trajectories, labels: Ints, expected: Floats | None = None) -> Times:
    """Time the modules that `labels` gives to the states.

    `expected` has a hidden Markov model's steps, as `left_out` orders them.
    """
    count = int(labels.max(initial=0)) + 1
    size, timed = min(count, MOST_IN_MODEL) + 1, min(count, MOST_MODULES)
    shapes = (count + 1, 2), (size, size), (timed, timed, 2), (timed, timed, size)
    stays, steps, passages, unfinished = (np.zeros((BLOCKS, *shape)) for shape in shapes)
    room = stays, steps, passages, unfinished, np.zeros(count + 1, np.int64)
    labels, ends = np.where(labels < 0, count, labels), block_ends(len(series), BLOCKS)
    _follow(np.asarray(series.frames), series.starts, labels.astype(np.int64), ends, room)
    release(series.frames)
    counts, (spent, exits) = _Counts(*room), np.moveaxis(left_out(stays[:, :count]), -1, 0)
    if expected is not None:
        spent, exits = expected.sum(axis=2), (expected * (1 - np.eye(count))).sum(axis=2)
    return Times(_dwell(spent, exits, counts.longest[:count]), _passage(counts, expected))
