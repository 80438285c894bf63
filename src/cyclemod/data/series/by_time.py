"""The modules of a series: groups of states that occur near each other in time."""

from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from cyclemod._utils.arrays import (
    FLOOR,
    Ints,
    Sparse,
    indicator,
    keep_entries,
    look_up,
    rank_by_mass,
    renumber,
    row_argmax,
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


def _nearest(blocks: tuple[Sparse, ...], labels: Ints) -> Ints:
    """Return the module whose company each state keeps most, for that module's size."""
    shared = company(blocks) @ indicator(labels)
    return row_argmax(Sparse(shared / np.maximum(shared.sum(axis=0), FLOOR)))


def resampled(windows: Windows, rng: np.random.Generator) -> Windows:
    """Reweight the blocks of time. A state changes its module where its company then does."""
    blocks, labels = reweighted_blocks(windows.blocks, rng), windows.labels
    if labels is not None:
        before, after = (_nearest(own, labels) for own in (windows.blocks, blocks))
        labels = renumber(np.where(before == after, labels, after))
    return replace(windows, blocks=blocks, labels=labels)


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
        reason = "No group of states both holds the series and has a border to the others."
        if windows.oscillates:
            reason = "The series runs round one cycle, whose arcs are phases and no modules."
        labels = np.where(pairs.sum(axis=1) > 0, 0, -1)
        return answer(labels, reason=reason, stability=np.full(len(network), np.nan))

    chosen = windows.labels
    if resolution or (count and chosen is not None and count != chosen.max() + 1):
        windows = replace(windows, labels=(chosen := None))

    def search(job: int) -> Ints:
        if job < _SEEDS:
            return by_company(pairs, Search(resolution or 1.0, count, options.seed + job))
        copy = resampled(windows, np.random.default_rng(job))
        if copy.labels is not None:
            return copy.labels
        effort = Search(resolution or 1.0, count, effort=_EFFORT)
        return by_company(company(copy.blocks) + _TRACE * steps, effort)

    found = list(in_threads(search, range(_SEEDS + _REPEATS), options.threads))
    is_seen, labels = found[0] >= 0, found[0] if chosen is None else chosen
    agreeing = min(agreement(a[is_seen], b[is_seen]) for a, b in combinations(found[:_SEEDS], 2))
    kept = np.mean([stays(labels, other) for other in found[_SEEDS:]], axis=0)
    reason = f"States were grouped by the modularity of frames up to {windows.length:,} apart."
    reason += f" The number of modules was set to {count:,}." if count else ""
    reason += f" The resolution was set to {resolution:g}." if resolution else ""
    if chosen is None:
        labels = look_up(rank_by_mass(labels, pairs.sum(axis=1)), labels)
    else:
        reason += " Of all windows, it gives the modules that last best and have borders."
    return answer(labels, reason=reason, agreement=agreeing, stability=kept)
