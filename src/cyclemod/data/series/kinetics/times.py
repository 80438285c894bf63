"""How long a sequence stays in each module, and how long it takes from one to another."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel
from cyclemod.data.series.trajectories import Trajectories

#: Passages are timed between this many of the heaviest modules, as their pairs grow by the square.
MOST_MODULES = 16
#: The module of a gap, since -1 is that of a state in no module.
_IN_GAP = -2


@dataclass(frozen=True, eq=False)
class Times:
    """Times in frames. A stay or passage that an end or a gap cuts short is not counted."""

    #: module, stays, mean and longest.
    dwell: pd.DataFrame
    #: source, target, passages and mean: from first entering the source to reaching the target.
    passage: pd.DataFrame


@kernel
def _follow(frames: Ints, starts: Ints, labels: Ints, stays: Floats, passages: Floats) -> None:
    timed = len(passages)
    left_at = np.empty((timed, timed), np.int64)  # When the passage i → j began, or -1.
    for run in range(len(starts) - 1):
        current, entered = _IN_GAP, -1
        for frame in range(starts[run], starts[run + 1]):
            module = labels[frames[frame]] if frames[frame] >= 0 else _IN_GAP
            if module == current:
                continue
            if current == _IN_GAP:
                left_at[:] = -1
            if current >= 0 and entered >= 0 and module != _IN_GAP:
                stays[current, 0] += 1
                stays[current, 1] += frame - entered
                stays[current, 2] = max(stays[current, 2], frame - entered)
            current, entered = module, -1 if current == _IN_GAP else frame
            if 0 <= module < timed:
                for other in range(timed):
                    if left_at[other, module] >= 0:
                        passages[other, module, 0] += 1
                        passages[other, module, 1] += frame - left_at[other, module]
                        left_at[other, module] = -1
                    if other != module and left_at[module, other] < 0:
                        left_at[module, other] = entered


def times(trajectories: Trajectories, labels: Ints) -> Times:
    """Time the modules that `labels` gives to the states."""
    count = int(labels.max()) + 1
    stays, passages = np.zeros((count, 3)), np.zeros((min(count, MOST_MODULES),) * 2 + (2,))
    frames, labels = np.asarray(trajectories.frames), labels.astype(np.int64)
    _follow(frames, trajectories.starts, labels, stays, passages)
    seen, (source, target) = np.flatnonzero(stays[:, 0]), np.nonzero(passages[..., 0])
    (visits, total, longest), (passed, spent) = stays[seen].T, passages[source, target].T
    dwell = {"stays": visits.astype(int), "mean": total / visits, "longest": longest.astype(int)}
    passage = {"passages": passed.astype(int), "mean": spent / passed}
    return Times(
        pd.DataFrame({"module": seen} | dwell),
        pd.DataFrame({"source": source, "target": target} | passage),
    )
