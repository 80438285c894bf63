"""Periods between which nothing changes are searched as one, so that their events add up."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Sparse,
    keep_entries,
    look_up,
    row_argmax,
    rows_of,
    sum_by,
)
from cyclemod.measures.tracking.numbering import Numbering
from cyclemod.measures.tracking.record import Record
from cyclemod.measures.tracking.support import Window, support
from cyclemod.search.matching import shared_nodes

#: The first period of an era, and the one after its last.
Era = tuple[int, int]
#: Returns the modules that the events of each era have on their own.
Search = Callable[[list[Era]], Iterator[Ints]]


def eras_of(record: Record, search: Search) -> dict[Era, Ints]:
    """Join neighbours between which no move is supported, two at a time, until none are left."""
    found: dict[Era, Ints] = {}
    differ: set[tuple[Era, Era]] = set()
    eras = list(pairwise(range(record.stages + 1)))
    while new := [era for era in eras if era not in found]:
        found = {era: found[era] for era in eras if era in found}
        found |= zip(new, search(new), strict=True)
        joined = eras[:1]
        for pair in pairwise(eras):
            first, second = pair
            if joined[-1] != first or pair in differ:
                joined.append(second)
            elif _differ(record, found[first], found[second], Window(first[0], *second)):
                differ.add(pair)
                joined.append(second)
            else:
                joined[-1] = first[0], second[1]
        eras = joined
    eras = _redated(record, found)
    new = [era for era in eras if era not in found]
    found |= zip(new, search(new), strict=True)
    return {era: found[era] for era in eras}


def _redated(record: Record, found: dict[Era, Ints]) -> list[Era]:
    """A thin period may have joined the wrong side, so put each border where both fit best."""
    borders = [0]
    for first, second in pairwise(sorted(found)):
        since, until, pair = borders[-1], second[1], (found[first], found[second])
        nodes = np.flatnonzero(np.minimum(*pair) >= 0)
        entries, owners = record.entries(nodes, since, until)
        is_known = np.minimum(*pair)[record.others[entries]] >= 0
        entries, sources = entries[is_known], nodes[owners[is_known]]
        early, late = (
            _fit(record, entries, sources, found[era], era)[since:until] for era in (first, second)
        )
        gains = np.cumsum(early - late)[:-1]
        is_better = gains.max() > gains[second[0] - since - 1]
        borders.append(since + 1 + int(gains.argmax()) if is_better else second[0])
    return list(pairwise([*borders, record.stages]))


def _fit(record: Record, entries: Ints, sources: Ints, labels: Ints, era: Era) -> Floats:
    """Return each period's log-likelihood, if modules held their ties as well as in this era."""
    stage, weights = record.keys[entries] % record.stages, record.weights[entries]
    is_inside = labels[sources] == labels[record.others[entries]]
    strengths = Sparse((weights, (stage, labels[sources])), shape=(record.stages, len(labels)))
    total, inside = strengths.sum(axis=1), np.bincount(stage, weights * is_inside, record.stages)
    expected = (strengths**2).sum(axis=1) / np.maximum(total, FLOOR)
    observed, by_chance = (np.array([part, total - part]) for part in (inside, expected))
    one_tie = weights.mean() if len(weights) else 1  # It keeps the logarithms finite.
    sums = [part[:, slice(*era)].sum(axis=1).clip(0) + one_tie for part in (observed, by_chance)]
    return np.asarray(np.log(sums[0] / sums[1]) @ observed)


def _differ(record: Record, first: Ints, second: Ints, window: Window) -> bool:
    numbering = Numbering(len(first))
    numbering.accept(first)
    return bool(support(record, first, numbering.proposed(second), window).is_real.any())


def held_back(record: Record, eras: dict[Era, Ints], size: int) -> Ints:
    """Return the labels of every period. A node follows its era's modules if that is supported."""
    numbering, since = Numbering(size), np.zeros(size, np.int64)
    labels = np.empty((record.stages, size), np.int32)
    for (first, last), found in eras.items():
        old, proposed = numbering.latest, numbering.proposed(found)
        moves = support(record, old, proposed, Window(since, first, last))
        new, refused = proposed.copy(), moves.nodes[~moves.is_real]
        new[refused] = old[refused]
        new = _with_newcomers(new, found, old)
        numbering.accept(_with_absentees(new, old))
        since[numbering.latest != old] = first
        labels[first:last] = numbering.latest
    return labels


def _with_newcomers(new: Ints, found: Ints, old: Ints) -> Ints:
    """A node that is seen for the first time goes where most of the nodes of its module went."""
    return np.where(old < 0, look_up(row_argmax(shared_nodes(found, new)), found), new)


def _with_absentees(new: Ints, old: Ints) -> Ints:
    """A node without an event stays, unless half of its module was seen to go to one other."""
    shared = shared_nodes(old, new)
    is_bulk = 2 * shared.data >= sum_by(old, None)[rows_of(shared)]
    return np.where(new < 0, look_up(row_argmax(keep_entries(shared, is_bulk)), old), new)
