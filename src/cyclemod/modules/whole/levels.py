"""Other levels of structure, nested with the recommended one."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, keep_entries, renumber, row_argmax, rows_of
from cyclemod.modules.attach import attach
from cyclemod.modules.matching import agreement, shared_nodes
from cyclemod.modules.selection.ladder import Candidate

#: A partition is robust if the next rung of the ladder gives one that agrees with it this well.
_ROBUST = 0.95
#: It is another level if it has this many times the modules of its neighbour, or so many fewer,
#: and if this share of the nodes fits into both.
_APART, _NESTED = 1.5, 0.9


def nested_levels(labels: Ints, ladder: Sequence[Candidate], links: Sparse) -> list[Ints]:
    """Return `labels` among the robust partitions that nest with it, from coarse to fine."""
    robust = [
        max(pair, key=lambda own: own.evidence)
        for pair in pairwise(ladder)
        if all(own.beats_chance for own in pair) and agreement(*(c.labels for c in pair)) >= _ROBUST
    ]
    levels = [labels]
    for own in sorted(robust, key=lambda own: -own.evidence):
        place = sum(level.max() + 1 < own.count for level in levels)
        coarser, finer = levels[:place][-1:], levels[place:][:1]
        pairs = [(level, own.labels) for level in coarser] + [
            (own.labels, level) for level in finer
        ]
        if not all(_nests(*pair) for pair in pairs):
            continue
        if finer:
            fitted = renumber(_owners(own.labels, finer[0])[finer[0]])
            fitted = _split(fitted, coarser[0]) if coarser else fitted
        else:
            fitted = _fitted_into(coarser[0], own.labels, links)
        levels.insert(place, fitted)
    return levels


def _owners(coarse: Ints, fine: Ints) -> Ints:
    """Return the coarse module that holds most of each fine one."""
    return row_argmax(shared_nodes(fine, coarse))


def _nests(coarse: Ints, fine: Ints) -> bool:
    apart = fine.max() + 1 >= _APART * (coarse.max() + 1)
    return bool(apart and np.mean(_owners(coarse, fine)[fine] == coarse) >= _NESTED)


def _split(labels: Ints, by: Ints) -> Ints:
    return np.unique(np.column_stack([labels, by]), axis=0, return_inverse=True)[1]


def _fitted_into(coarse: Ints, fine: Ints, links: Sparse) -> Ints:
    """Move the nodes that stick out of their coarse module to a fine one inside it."""
    inside = keep_entries(links, coarse[rows_of(links)] == coarse[links.indices])
    return _split(attach(inside, np.where(_owners(coarse, fine)[fine] == coarse, fine, -1)), coarse)
