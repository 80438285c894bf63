"""How the steps of a series were counted. Its network keeps that as its `origin`."""

from dataclasses import dataclass

from cyclemod._utils.arrays import Ints, Sparse
from cyclemod.data.series.frame_time import FrameTime


@dataclass(frozen=True, eq=False)
class Windows:
    """Which states occur near each other in time. The recommended modules rest on that."""

    #: Pairs of frames count if they are at most so many frames apart.
    length: int
    #: Those pairs by their states, for each of a few blocks of time.
    blocks: tuple[Sparse, ...]
    #: The lag of the model, unless --lag gives one.
    lag: int = 1
    #: False if no partition has borders, beats shuffled frames and lasts beyond one turn.
    has_modules: bool = True
    #: Whether the series runs round and round a cycle.
    oscillates: bool = False
    #: The module of each state, if it was chosen on the frames. Else modularity gives it.
    labels: Ints | None = None


@dataclass(frozen=True)
class Arrow:
    """The one verdict on whether a series has an arrow of time."""

    #: A lower bound on the entropy production in nats for each frame, and its 95% interval.
    estimate: float
    lower: float
    upper: float
    #: It is below 0.05 exactly if that interval lies above 0.
    p_value: float
    #: What showed the most, in words.
    seen_in: str
    #: Whether the trajectories end elsewhere than they began. That flow is left out.
    relaxes: bool = False

    @property
    def is_irreversible(self) -> bool:
        return self.lower > 0


@dataclass(frozen=True, eq=False)
class Counting:
    lag: int = 1
    keeps_loops: bool = True
    #: States that were made from measurements mean nothing outside their own series.
    has_made_states: bool = False
    frame_time: FrameTime | None = None
    #: Without them, the recommended modules rest on the counted steps, as those of a network do.
    windows: Windows | None = None
    #: The stretches without a gap. A row has a first state, a number of jumps to other states, and
    #: how many stretches are like that. If it is unknown, all steps count as one stretch.
    runs: Ints | None = None
    arrow: Arrow | None = None
