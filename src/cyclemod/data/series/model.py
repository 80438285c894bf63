"""`Model`: what gives the frames of another series their states and modules."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cyclemod._utils.arrays import Ints, look_up
from cyclemod._utils.messages import warn
from cyclemod.data.series.frame_time import FrameTime
from cyclemod.data.series.frames import Frames
from cyclemod.data.series.hidden import HiddenChain
from cyclemod.data.series.kinetics.stays import of_modules
from cyclemod.data.series.measured import with_saved_states
from cyclemod.data.series.states import Codebook
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError


@dataclass(frozen=True, eq=False)
class Model:
    #: The states' names, as text.
    states: list[str]
    #: The module of each state, by its column of frames.csv.
    modules: dict[str, Ints]
    #: The column that is decoded by `chain`, or else loses its stays below `shortest_stay`.
    smoothed: str | None
    shortest_stay: int
    #: How the series was read: the values of `SAVED_OPTIONS`.
    reading: dict[str, Any]
    codebook: Codebook | None
    frame_time: FrameTime | None
    chain: HiddenChain | None

    def with_states(self, series: Trajectories) -> Trajectories:
        """Take the frames as they were read. Measurements get the model's states."""
        # A delay, a window, a memory and a shortest stay are in frames, so hold at one frame time.
        reach = self.codebook.features.reach if self.codebook else 0
        counts_frames = reach or max(self.shortest_stay, self.chain.memory if self.chain else 1) > 1
        then, now = self.frame_time, series.clock_time
        if counts_frames and then and now and then.differs(now):
            raise InputError(
                f"the model was made from frames that are {then} apart, and these are {now} apart; "
                "sample them at its pace, or pass --clock none to use them all the same"
            )
        return with_saved_states(series, self.codebook) if self.codebook else series

    def frames_of(self, series: Trajectories, places: Ints) -> Frames:
        """`places` has the position of each of the series' states among the model's, or -1."""
        if (unknown_share := series.populations[places < 0].sum()) > 0:
            example = series.states[(places < 0) & (series.populations > 0)][0]
            if not series.populations[places >= 0].any():
                raise InputError(f"the model knows none of these states, such as {example!r}")
            warn(
                f"{unknown_share:.2%} of the frames are in states that the model never saw, such "
                f"as {example!r}. They get no module."
            )
        _warn_of_strangers(series)
        by_state = {name: look_up(labels, places) for name, labels in self.modules.items()}
        if self.smoothed not in by_state:
            return Frames(series, {}, by_state)
        labels = by_state.pop(self.smoothed)
        if not self.chain:
            modules = of_modules(series, labels, self.shortest_stay).frames
            return Frames(series, {self.smoothed: modules}, by_state)
        emissions = np.where(places[:, None] < 0, 1, self.chain.emissions[places])
        found = replace(self.chain, emissions=emissions).decode(series.frames, series.starts)
        if unknown_share:
            is_unknown = look_up(places < 0, series.frames, False)
            found.modules[is_unknown] = found.percent[is_unknown] = -1
        return Frames(series, {self.smoothed: found.modules}, by_state, found.percent)


def _warn_of_strangers(series: Trajectories) -> None:
    if series.codebook and series.values is not None:
        values = series.values.to_numpy()
        whole = ~np.isnan(values).any(axis=1)
        if far := np.count_nonzero(series.codebook.is_outside(values) & whole):
            warn(
                f"{far:,} frames lie far outside the values that the model was made from, so their "
                "modules mean little. Check the columns and their units."
            )
        if lost := np.count_nonzero(whole & (series.frames < 0)):
            warn(f"{lost:,} frames fall into bins that were empty in the model, and get no state.")
