"""Join the arcs of a cycle: modules that come like clockwork, and that the series only passes.

Regimes that are switched by a clock are modules all the same, since the series rests in them.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import entr

from cyclemod._utils.arrays import Ints, Sparse
from cyclemod.data.series.pairs import count_matrix, evenly
from cyclemod.data.series.revival import FEWEST_TURNS, period_of
from cyclemod.data.series.stays import Stays
from cyclemod.data.series.trajectories import Trajectories

#: Frames on which a module is judged, and the heaviest modules that are.
_JUDGED, _HEAVIEST = 2**16, 16
#: A module is passed if the state tells this share of which third of its stay a frame is in.
_PASSING = 0.3


def _entropy(labels: Ints) -> float:
    return float(entr(np.unique(labels, return_counts=True)[1] / max(len(labels), 1)).sum())


def _comes_like_clockwork(stays: Stays, module: int, starts: Ints) -> bool:
    # A stride that is longer than the stays would hide their order.
    stride = int(np.clip(stays.typical[module] // 4, 1, -(-np.diff(starts).max() // _JUDGED)))
    first = int(stays.firsts[np.argmax(stays.modules == module)])
    at = np.arange(first, min(starts[-1], first + stride * _JUDGED), stride)
    marks = 1.0 * (stays.at(at)[:, None] == module)
    return period_of(marks, np.unique(np.searchsorted(at, starts))) > 0


def _arcs(series: Trajectories, stays: Stays) -> list[int]:
    at = evenly(len(series), _JUDGED)
    at = at[series.frames[at] >= 0]
    numbers, found = stays.number_at(at), []
    thirds = 3 * (at - stays.firsts[numbers]) // stays.lengths[numbers]
    heaviest = np.argsort(-stays.frames, kind="stable")[:_HEAVIEST]
    for module in heaviest[stays.entries[heaviest] >= FEWEST_TURNS].tolist():
        is_own = stays.modules[numbers] == module
        states, own = series.frames[at[is_own]].astype(np.int64), thirds[is_own]
        told = _entropy(states) + _entropy(own) - _entropy(3 * states + own)
        if told > _PASSING * np.log(3) and _comes_like_clockwork(stays, module, series.starts):
            found.append(module)
    return found


def arcs_joined(series: Trajectories, stays: Stays) -> Ints:
    """Return the new number of each module. An arc joins the module that it meets most often."""
    groups = np.arange(stays.count)
    while stays.count > 1 and (arcs := _arcs(series, stays)):
        after = np.flatnonzero(stays.follows)
        jumps = count_matrix(stays.modules[after - 1], stays.modules[after], stays.count)
        nearest = (jumps + jumps.T)[arcs].toarray().argmax(axis=1)
        if (nearest == arcs).all():  # They meet none.
            break
        joins = Sparse((np.ones(len(arcs)), (arcs, nearest)), shape=jumps.shape)
        joined = connected_components(joins, directed=False)[1].astype(np.int64)
        groups, stays = joined[groups], stays.relabelled(joined)
    return groups
