"""Other levels of structure, nested with the recommended one."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import (
    Ints,
    Sparse,
    common_pieces,
    inside_of,
    renumber,
    row_argmax,
)
from cyclemod.cycles.network import Network
from cyclemod.methods.auto.linked import Linked
from cyclemod.search.attach import attach
from cyclemod.search.ladder import Candidate
from cyclemod.search.matching import agreement, shared_nodes
from cyclemod.search.partition import Partition

#: A partition is robust if the next rung of the ladder gives one that agrees with it this well.
_ROBUST = 0.95
#: It is another level if it has this many times the modules of its neighbour, or so many fewer,
#: and if this share of the nodes fits into both.
_APART, _NESTED = 1.5, 0.9


def levels_of(network: Network, answer: Partition) -> list[Ints]:
    """Return the answer among the robust partitions that nest with it, from coarse to fine."""
    if not answer.ladder:
        return [answer.labels]
    whole = Linked.of(network)
    nested = _nested(answer.labels[whole.nodes], answer.ladder, whole.edges)
    return list(map(whole.numbered, nested))


def _nested(labels: Ints, ladder: Sequence[Candidate], edges: Sparse) -> list[Ints]:
    robust = [
        max(pair, key=lambda candidate: candidate.evidence)
        for pair in pairwise(ladder)
        if all(candidate.beats_chance for candidate in pair)
        and agreement(*(c.labels for c in pair)) >= _ROBUST
    ]
    levels = [labels]
    for candidate in sorted(robust, key=lambda candidate: -candidate.evidence):
        place = sum(level.max() + 1 < candidate.count for level in levels)
        coarser, finer = levels[:place][-1:], levels[place:][:1]
        pairs = [(level, candidate.labels) for level in coarser] + [
            (candidate.labels, level) for level in finer
        ]
        if not all(_nests(*pair) for pair in pairs):
            continue
        if finer:
            fitted = renumber(_owners(candidate.labels, finer[0])[finer[0]])
            fitted = common_pieces(fitted, coarser[0]) if coarser else fitted
        else:
            fitted = _fitted_into(coarser[0], candidate.labels, edges + edges.T)
        levels.insert(place, fitted)
    return levels


def _owners(coarse: Ints, fine: Ints) -> Ints:
    """Return the coarse module that holds most of each fine one."""
    return row_argmax(shared_nodes(fine, coarse))


def _nests(coarse: Ints, fine: Ints) -> bool:
    apart = fine.max() + 1 >= _APART * (coarse.max() + 1)
    return bool(apart and np.mean(_owners(coarse, fine)[fine] == coarse) >= _NESTED)


def _fitted_into(coarse: Ints, fine: Ints, links: Sparse) -> Ints:
    """Move the nodes that stick out of their coarse module to a fine one inside it."""
    inside = inside_of(links, coarse)
    fitted = attach(inside, np.where(_owners(coarse, fine)[fine] == coarse, fine, -1))
    return common_pieces(fitted, coarse)
