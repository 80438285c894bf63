"""Which states of a series occur near each other in time. Its recommended modules rest on that."""

from dataclasses import dataclass, field

from cyclemod._utils.arrays import Sparse
from cyclemod.network import Network
from cyclemod.series.frame_time import FrameTime


@dataclass(frozen=True, eq=False)
class Windows:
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


@dataclass(frozen=True, eq=False, repr=False)
class SeriesNetwork(Network):
    """The counted steps of a series."""

    windows: Windows = field(kw_only=True)
    frame_time: FrameTime | None = field(default=None, kw_only=True)
