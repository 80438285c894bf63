"""The modules of a series: groups of states that occur near each other in time."""

from functools import partial
from itertools import combinations

import numpy as np

from cyclemod._utils.arrays import (
    Ints,
    Sparse,
    keep_entries,
    look_up,
    rank_by_mass,
    renumber,
    rows_of,
)
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.network import Network
from cyclemod.cycles.reweighting import reweighted_blocks
from cyclemod.data.series.counting import Windows
from cyclemod.data.series.pairs import company
from cyclemod.options import SearchOptions
from cyclemod.search.choice import no_candidates
from cyclemod.search.matching import agreement, stays
from cyclemod.search.maximize import Search, maximize_explicit
from cyclemod.search.partition import Partition

#: Seeds whose answers are compared, and searches on reweighted blocks of time with their effort.
_SEEDS, _REPEATS, _EFFORT = 3, 8, 0.1
#: A sample of a long series may miss rare states, which this trace of their steps then places.
_TRACE = 1e-9


def by_company(pairs: Sparse, search: Search) -> Ints:
    """Maximize modularity among the states that are in some pair. The others get -1."""
    mass = pairs.sum(axis=1)
    labels, seen = np.full(len(mass), -1), np.flatnonzero(mass)
    if len(seen):
        labels[seen] = renumber(maximize_explicit(pairs[seen][:, seen], mass[seen], search))
    return labels


def _steps_of_unseen(network: Network, windows: Windows) -> Sparse:
    """Steps depend on the lag and the loops, so those between the other states must not count."""
    is_unseen = company(windows.blocks).sum(axis=1) == 0
    steps = Sparse(network.shares + network.shares.T)
    return keep_entries(steps, is_unseen[rows_of(steps)] | is_unseen[steps.indices])


def by_time(network: Network, windows: Windows, options: SearchOptions) -> Partition:
    """Modules count from 0 by falling share of the frames."""
    count, resolution, steps = (
        options.modules,
        options.resolution,
        _steps_of_unseen(network, windows),
    )
    answer = partial(
        Partition,
        method=options.method,
        options=options,
        resolution=resolution or 1.0,
        scan=no_candidates(),
        has_modules=windows.has_modules,
    )
    pairs = company(windows.blocks) + _TRACE * steps
    if not (windows.has_modules or count or resolution):
        reason = "No group of states holds the series for longer than chance would."
        if windows.oscillates:
            reason = "The series runs round one cycle, whose arcs are phases and no modules."
        labels = np.where(pairs.sum(axis=1) > 0, 0, -1)
        return answer(labels, reason=reason, stability=np.full(len(network), np.nan))

    def search(job: int) -> Ints:
        if job < _SEEDS:
            return by_company(pairs, Search(resolution or 1.0, count, options.seed + job))
        copy = (
            company(reweighted_blocks(windows.blocks, np.random.default_rng(job))) + _TRACE * steps
        )
        return by_company(copy, Search(resolution or 1.0, count, effort=_EFFORT))

    found = list(in_threads(search, range(_SEEDS + _REPEATS), options.threads))
    labels = found[0]
    agreeing = min(
        agreement(a[labels >= 0], b[labels >= 0]) for a, b in combinations(found[:_SEEDS], 2)
    )
    kept = np.mean([stays(labels, other) for other in found[_SEEDS:]], axis=0)
    reason = (
        f"Modularity of the pairs of frames that lie up to {windows.length:,} apart, the window at "
        f"which the modules change least; the next window agrees at {windows.persistence:.2f}."
    )
    labels = look_up(rank_by_mass(labels, pairs.sum(axis=1)), labels)
    return answer(labels, reason=reason, agreement=agreeing, stability=kept)
