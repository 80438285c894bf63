"""Does flow return inside a module, or only pass through?

The measure is the share of the weight inside a module that circulates there. Sparse or uneven
edges let little circulate even if they have no common direction. So a low share is held against
what the same edges give when each is turned at random. docs/verdict.md has the rule.
"""

import numpy as np
from numpy.typing import NDArray

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Mask,
    Sparse,
    keep_entries,
    look_up,
    rows_of,
    significant,
    sum_by,
    with_data,
    without_diagonal,
)
from cyclemod.cycles.network import Network
from cyclemod.cycles.walk.steady import transition_matrix
from cyclemod.measures.circulation import circulating

#: One or two edges show no pattern.
_FEWEST_EDGES = 3
#: If this share of the weight circulates, most of it does, and no comparison is needed.
_MOST = 0.5
#: The same for the walk's step probabilities. They inflate the few edges that lead back from the
#: end of a one-way cluster, so more is asked.
_MOST_STEPS = 0.75
#: Below this share of both weight and steps the cycles are incidental, as in a chain with one
#: two-way link, although random directions would give no more.
_LITTLE = 0.1
#: Below this share the weights contradict any return that the steps show.
_TRACE = 0.01
#: Random directions give a ratio of 1, and a strict order 0. The border lies between groups with
#: very uneven degrees, near 0.65, and ordered clusters with a tenth of their edges reversed, 0.27.
_RETURNING_RATIO, _ONE_WAY_RATIO = 0.39, 0.32
#: In that ratio an edge counts as at most so many mean edges, lest a few heavy ones decide it.
_HEAVIEST = 2
#: Heights settle among close neighbours within a few sweeps, and only those are compared.
_SWEEPS = 8
#: Random directions are drawn until this many edges were turned, and at most so often.
_TURNED_EDGES, _MOST_DRAWS = 1000, 8
#: A set stands out if it loses at most this part of what a random set of its size would lose,
#: or at most this share of all that it sends.
_LOSS_OF_RANDOM, _SMALL_LOSS = 0.9, 0.25


def kinds(network: Network, labels: Ints) -> NDArray[np.str_]:
    """Return "returning", "one-way" or "undecided" for each label from 0 to the largest.

    A verdict depends only on the edges of the module's own nodes, not on the other modules.

    >>> from cyclemod.datasets import false_module
    >>> kinds(false_module(5), np.repeat([0, 1, 2], 5)).tolist()
    ['returning', 'returning', 'one-way']
    """
    edges = without_diagonal(network.weights)
    if not edges.nnz:
        return np.full(labels.max() + 1, "undecided")
    home = labels[rows_of(edges)]
    is_inside = (home == labels[edges.indices]) & (home >= 0)
    inside = _scaled(keep_entries(edges, is_inside), labels)
    sizes = _total(inside, labels, np.ones(inside.nnz))

    share = _circulating_share(inside, labels)
    doubtful = (share > 0) & (share < _MOST)
    ratio = _ratio_to_chance(_within(inside, labels, doubtful), labels, sizes)
    is_like_chance = ratio >= _RETURNING_RATIO
    doubtful &= ~(is_like_chance & (share >= _LITTLE))
    # On a ring the lightest edge limits what circulates, and yet every walker comes round.
    steps = keep_entries(transition_matrix(edges), is_inside)
    step_share = _circulating_share(_within(steps, labels, doubtful), labels)

    incidental = np.maximum(share, step_share) < _LITTLE
    returns = (share >= _MOST) | (step_share >= _MOST_STEPS)
    returns |= is_like_chance & ~incidental
    passes = ~returns & (incidental | (ratio < _ONE_WAY_RATIO))
    returns &= (share >= _TRACE) & _stands_out(edges, is_inside, labels)
    cases = [sizes < _FEWEST_EDGES, returns, passes]
    return np.select(cases, ["undecided", "returning", "one-way"], "undecided")


def _total(edges: Sparse, labels: Ints, values: Floats) -> Floats:
    """Sum a value of the edges over the modules of their sources."""
    return sum_by(labels[rows_of(edges)], values, labels.max() + 1)


def _scaled(edges: Sparse, labels: Ints) -> Sparse:
    """Make each module's heaviest edge 1, which keeps the sums finite."""
    home, heaviest = labels[rows_of(edges)] + 1, np.zeros(labels.max() + 2)
    np.maximum.at(heaviest, home, edges.data)
    return with_data(edges, edges.data / heaviest[home])


def _within(inside: Sparse, labels: Ints, chosen: Mask) -> Sparse:
    return keep_entries(inside, look_up(chosen, labels, False)[rows_of(inside)])


def _circulating_share(inside: Sparse, labels: Ints) -> Floats:
    total = _total(inside, labels, inside.data)
    if not inside.nnz:
        return np.zeros(len(total))
    return significant(sum_by(labels, circulating(inside), len(total)) / np.maximum(total, FLOOR))


def _backward_share(inside: Sparse, labels: Ints) -> Floats:
    """Return the share of weight that runs against the nodes' order from upstream to downstream.

    The order is that of heights which rise by about 1 along each edge, as trophic levels do.
    """
    sent, received = inside.sum(axis=1), inside.sum(axis=0)
    strength = np.maximum(sent + received, FLOOR)
    heights = (received - sent) / strength
    for _ in range(_SWEEPS):
        wanted = (received - sent + inside @ heights + inside.T @ heights) / strength
        heights = (heights + wanted) / 2
    falls = np.round(heights[rows_of(inside)] - heights[inside.indices], 10)
    backward = _total(inside, labels, inside.data * np.heaviside(falls, 0.5))
    return backward / np.maximum(_total(inside, labels, inside.data), FLOOR)


def _return_signs(inside: Sparse, labels: Ints) -> Floats:
    return np.array([_circulating_share(inside, labels), _backward_share(inside, labels)])


def _ratio_to_chance(inside: Sparse, labels: Ints, sizes: Floats) -> Floats:
    """Hold two signs of return against random directions, and return their geometric mean.

    They are the odds that weight circulates, and the share that runs backward. The first is
    noisy, and the second is blind to long cycles.
    """
    means = _total(inside, labels, inside.data) / sizes.clip(1)
    inside = with_data(inside, inside.data.clip(max=_HEAVIEST * means[labels[rows_of(inside)]]))
    share, backward = signs = _return_signs(inside, labels)
    draws = np.ceil(_TURNED_EDGES / sizes.clip(1)).clip(max=_MOST_DRAWS)
    sums = np.zeros_like(signs)
    for draw in range(_MOST_DRAWS):
        inside = _within(inside, labels, draw < draws)
        if not inside.nnz:
            break
        sources, targets = rows_of(inside), inside.indices
        turned = _coin(sources, targets, draw)
        ends = np.where(turned, targets, sources), np.where(turned, sources, targets)
        sums += _return_signs(Sparse((inside.data, ends), shape=inside.shape), labels)
    random_share, random_backward = sums / draws
    observed = share * (1 - random_share) * backward
    expected = random_share * (1 - share) * random_backward
    return significant(np.sqrt(observed.clip(0) / np.maximum(expected, FLOOR)))


def _coin(sources: Ints, targets: Ints, draw: int) -> Mask:
    """Toss by a hash of the edge (SplitMix64), so a module fares alike in any partition."""
    bits = sources.astype(np.uint64) << 32 | targets.astype(np.uint64)
    bits *= np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> 30) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> 27) * np.uint64(0x94D049BB133111EB)
    return (bits >> 63 - draw & 1).astype(bool)


def _stands_out(edges: Sparse, is_inside: Mask, labels: Ints) -> Mask:
    """Whether a module keeps more than a random set of as many nodes, by weight or by edges.

    Any large set of nodes in a dense network holds cycles, so there they say nothing.
    """
    is_linked = np.diff(edges.indptr) > 0
    is_linked[edges.indices] = True
    linked = is_linked.sum()
    random_loss = (linked - sum_by(labels, is_linked)) / (linked - 1)
    allowed = np.maximum(_LOSS_OF_RANDOM * random_loss, _SMALL_LOSS)
    by_weight, by_edges = (
        _total(edges, labels, sent * ~is_inside) <= allowed * _total(edges, labels, sent)
        for sent in (_scaled(edges, labels).data, np.ones(edges.nnz))
    )
    return np.asarray(by_weight | by_edges)
