"""`Frames`: the state and the modules of each row of a series."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, look_up, optional_ints
from cyclemod._utils.messages import report_progress
from cyclemod.cycles.network import name_array
from cyclemod.data.series.mapped import release
from cyclemod.data.series.trajectories import Trajectories


@dataclass(frozen=True, eq=False)
class Frames:
    series: Trajectories
    #: Columns of modules: those with a value for each frame, and those that follow from the state.
    by_frame: dict[str, Ints]
    by_state: dict[str, Ints]
    #: The probability of each frame's recommended module in percent, or -1, if a model gives it.
    percent: Ints | None = None

    def rows(self, size: int) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Yield the input's rows: their positions, their trajectories and their frames in those."""
        series = self.series
        for first in range(0, series.row_count, size):
            report_progress("Writing frames", first / series.row_count)
            at = np.arange(first, min(first + size, series.row_count))
            at = at if series.rows is None else series.rows[at]
            yield at, *series.located(at)
            release(series.frames, self.percent, *self.by_frame.values())

    def table(self) -> pd.DataFrame:
        series, (at, run, frame) = self.series, next(self.rows(len(self.series)))
        states = series.frames[at]
        nodes = pd.Series(name_array([*series.states, None])[states], dtype=object)
        columns = {"trajectory": series.names[run], "frame": frame, "node": nodes}
        modules = {name: labels[at] for name, labels in self.by_frame.items()}
        modules |= {name: look_up(labels, states) for name, labels in self.by_state.items()}
        columns |= {name: optional_ints(x) for name, x in modules.items()}
        if self.percent is not None:
            columns["probability"] = look_up(np.arange(101) / 100, self.percent[at], np.nan)
        return pd.DataFrame(columns)
