"""A series with modules for states, and the frames that are typical of each."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, look_up, sum_by
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.network import name_array
from cyclemod.data.series.hidden import Hidden
from cyclemod.data.series.mapped import per_frame
from cyclemod.data.series.pairs import CHUNK, GAP
from cyclemod.data.series.stays import Stays
from cyclemod.data.series.trajectories import Trajectories

#: Typical frames of each module, the modules that get any, and the frames that are searched.
_TYPICAL, _MOST_MODULES, _SEARCHED_FRAMES = 3, 1000, 4_000_000


@kernel
def _segment(
    modules: Ints,
    lengths: Ints,
    is_first: Ints,
    price: float,
    room: tuple[Floats, Ints, Ints, Ints],
) -> None:
    """Relabel stays in place, so that the frames changed plus a price for each switch are least.

    This is Viterbi's algorithm. A best path that ends in a module entered it from the best path of
    that moment, so it is enough to keep, for each moment, that path's module and when it began.
    """
    costs, entered, best, began = room
    end = len(modules)
    for stay in range(end):
        if is_first[stay]:
            costs[:], entered[:] = 0, stay
        else:
            switched = costs[best[stay - 1]] + price
            for module in range(len(costs)):
                if switched < costs[module]:
                    costs[module], entered[module] = switched, stay
        leader = max(modules[stay], 0)
        costs[leader] -= lengths[stay]
        for module in range(len(costs)):
            if costs[module] < costs[leader]:
                leader = module
        best[stay], began[stay] = leader, entered[leader]
    while end > 0:
        first, module = began[end - 1], best[end - 1]
        for stay in range(first, end):
            modules[stay] = module if modules[stay] >= 0 else -1
        end = first


def _without_brief_stays(frames: Ints, starts: Ints, count: int, shortest: int) -> None:
    stays = Stays.of(frames, starts, count)
    firsts, modules, lengths = stays.firsts, stays.modules.copy(), stays.lengths
    is_first = 1 * ~stays.follows
    room = (
        np.zeros(count),
        np.zeros(count, np.int64),
        np.empty_like(modules),
        np.empty_like(modules),
    )
    # An excursion saves its frames, and costs two switches.
    _segment(modules, lengths, is_first, (shortest - 0.5) / 2, room)
    for stay in np.flatnonzero(modules != frames[firsts[:-1]]).tolist():
        frames[firsts[stay] : firsts[stay + 1]] = modules[stay]


def of_modules(series: Trajectories, labels: Ints, shortest: int = 1) -> Trajectories:
    """Return the series with modules for states. A frame without one is a gap.

    An excursion of fewer than `shortest` frames goes to the module around it, and where the series
    flickers between modules, the one with the most frames takes all.

    >>> from cyclemod import read_sequence
    >>> series = read_sequence(list("aaaabaaaabbbbabbbb"))
    >>> "".join(map(str, of_modules(series, np.array([0, 1]), 3).frames))
    '000000000111111111'
    """
    count = int(labels.max(initial=0)) + 1
    frames = per_frame(len(series), np.min_scalar_type(-count - 1))
    for at in range(0, len(series), CHUNK):
        frames[at : at + CHUNK] = look_up(labels, series.frames[at : at + CHUNK])
    if shortest > 1:
        _without_brief_stays(frames, series.starts, count, shortest)
    return with_modules(series, frames, count)


def of_frames(series: Trajectories, hidden: Hidden) -> Trajectories:
    """Return the series with each frame's most probable module. A gap stays one."""
    if series.known_frames == len(series):
        return with_modules(series, hidden.decoded.modules, len(hidden.chain.moves))
    frames = per_frame(len(series), np.int8)
    for at in range(0, len(series), CHUNK):
        own = slice(at, at + CHUNK)
        frames[own] = np.where(series.frames[own] == GAP, GAP, hidden.decoded.modules[own])
    return with_modules(series, frames, len(hidden.chain.moves))


def with_modules(series: Trajectories, frames: Ints, count: int) -> Trajectories:
    """Its lag is that of the model."""
    bare = replace(series, codebook=None, windows=None, hidden=None, lag=series.model_lag)
    return replace(bare, states=name_array(range(count)), frames=frames)


def typical_frames(series: Trajectories, modules: Trajectories) -> pd.DataFrame:
    """Return a frame from each module's longest stays: in its commonest state, near the middle."""
    searched = modules.frames[:_SEARCHED_FRAMES], modules.starts, len(modules.states)
    firsts = Stays.of(*searched).bridged().firsts
    stays = pd.DataFrame(
        {"module": modules.frames[firsts[:-1]].astype(int), "stay": np.diff(firsts)}
    )
    stays = stays[stays["module"].between(0, _MOST_MODULES - 1)]
    stays = stays.sort_values(["module", "stay"], ascending=[True, False], kind="stable")
    stays = stays.groupby("module").head(_TYPICAL)
    chosen = np.empty(len(stays), np.int64)
    for row, stay in enumerate(stays.index):
        states = np.asarray(series.frames[firsts[stay] : firsts[stay + 1]])
        places = np.flatnonzero(states == sum_by(states, None).argmax())
        chosen[row] = firsts[stay] + places[abs(places - len(states) // 2).argmin()]
    runs, rows = series.located(chosen)
    table = stays.reset_index(drop=True).assign(
        trajectory=series.names[runs],
        frame=rows,
        node=series.states[series.frames[chosen]],
    )[["module", "trajectory", "frame", "node", "stay"]]
    if series.values is None:
        return table
    values = series.values.iloc[chosen].reset_index(drop=True)
    values = values.rename(columns=lambda name: f"{name}_given" if name in table else name)
    return pd.concat([table, values.loc[:, ~values.columns.duplicated()]], axis=1)
