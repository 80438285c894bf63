"""The turns and the period of an oscillation, from the winding of a phase.

The slowest complex eigenvector of the transition matrix gives each state a phase (Thomas and
Lindner 2014), so turns count whichever cycles of states they take. A single column shows no
direction, and gets its phase from the waves at its own period.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, look_up
from cyclemod.data.series.kinetics.markov import row_shares
from cyclemod.data.series.pairs import BLOCKS, CHUNK, pair_counts
from cyclemod.data.series.revival import FEWEST_TURNS, period_of
from cyclemod.data.series.trajectories import Trajectories

#: The heaviest states get a phase, from so many pairs of frames. So many eigenvectors are tried.
_MOST_STATES, _PAIRS, _TRIED = 1000, 4 * 10**6, 3
#: Waves are sought in so many of the heaviest modules.
_MOST_MODULES = 16
#: A phase winds if it advances by so many standard errors, over blocks of time.
_STEADY = 4.0


class Winding(NamedTuple):
    turns: float
    #: In frames.
    period: float


def _winding(phases: Floats, rows: Ints, starts: Ints) -> Winding | None:
    """Frame t has phases[rows[t]]. Across frames without one, the phase takes the shortest way."""
    advances, frames, last = np.zeros(BLOCKS), 0, np.empty(0, np.int64)
    for first in range(0, len(rows), CHUNK):
        has_phase = ~np.isnan(look_up(phases, rows[first : first + CHUNK], np.nan))
        at = np.append(last, first + np.flatnonzero(has_phase))
        is_step = np.diff(np.searchsorted(starts, at, "right")) == 0
        steps = np.diff(phases[rows[at]]) / (2 * np.pi)
        advances += np.bincount(
            at[1:] * BLOCKS // len(rows), (steps - steps.round()) * is_step, BLOCKS
        )
        frames, last = frames + int(np.diff(at) @ is_step), at[-1:]
    turns = abs(float(advances.sum()))
    is_steady = turns >= max(FEWEST_TURNS, _STEADY * advances.std(ddof=1) * np.sqrt(BLOCKS))
    return Winding(turns, frames / turns) if is_steady else None


def _phases(series: Trajectories) -> Iterator[Floats]:
    size = len(series.states)
    heaviest = np.argsort(-series.populations, kind="stable")[:_MOST_STATES]
    counts = pair_counts(series.frames, series.starts, size, 1, blocks=1, most=_PAIRS)[0]
    values, vectors = np.linalg.eig(row_shares(counts[heaviest][:, heaviest].toarray()))
    # Harmonics decay faster. Where nothing decays, the fundamental is the one that turns slowest.
    order = np.lexsort((np.angle(values), -abs(values).round(2)))
    for mode in order[values[order].imag > 1e-12][:_TRIED]:
        phases = np.full(size, np.nan)
        phases[heaviest] = np.angle(vectors[:, mode])
        yield phases


def of_states(series: Trajectories) -> Winding | None:
    windings = (_winding(phases, series.frames, series.starts) for phases in _phases(series))
    return next(filter(None, windings), None)


def _of_column(column: Floats, starts: Ints) -> Winding | None:
    """Filter it with a wavelet of two periods, and follow the phase of that."""
    from scipy.signal import oaconvolve  # Slow to import.

    if not (period := period_of(column[:, None], starts)):
        return None
    angles = 2 * np.pi * np.arange(-period, period + 1) / period
    wavelet = np.exp(1j * angles) * (1 + np.cos(angles / 2))
    phases = np.angle(oaconvolve(np.nan_to_num(column - np.nanmean(column)), wavelet, "same"))
    return _winding(phases, np.where(np.isnan(column), -1, np.arange(len(column))), starts)


def of_waves(points: Floats, modules: Trajectories) -> Winding | None:
    """Sum the turns inside each module, which has its own period, of the first column with any."""
    found = []
    for module in range(min(len(modules.states), _MOST_MODULES)):
        if len(frames := np.flatnonzero(modules.frames == module)) > BLOCKS:
            starts = modules.taking(frames).starts
            windings = (_of_column(column, starts) for column in points[frames].T)
            found += list(islice(filter(None, windings), 1))
    turns = sum(own.turns for own in found)
    return Winding(turns, sum(own.turns * own.period for own in found) / turns) if found else None
