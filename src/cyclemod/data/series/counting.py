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
    #: The lag that `--lag auto` takes.
    lag: int = 1
    #: False if no partition is better than one of shuffled frames, or lasts beyond one turn.
    has_modules: bool = True
    #: How far, by frame and out of 1, the modules agree with those of the neighbouring window.
    persistence: float = 1.0
    #: Whether shorter windows give arcs of a cycle that the series runs round and round.
    oscillates: bool = False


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
