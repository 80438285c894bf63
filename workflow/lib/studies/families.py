"""Random networks with known groups, each cut to its largest strong component."""

from collections.abc import Callable

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod.cycles.network import Network, from_edges, name_array
from studies.records import Case

#: The mean out-degree: sparse, yet enough for nearly all nodes to lie in one strong component.
_DEGREE = 10


def _shuffled(
    weights: Floats, levels: Ints, rng: np.random.Generator, decoys: Ints | None = None
) -> Case:
    """Scatter the groups over the node numbers, so that order cannot give them away."""
    order = rng.permutation(len(weights))
    weights = weights[np.ix_(order, order)] * (1 - np.eye(len(order)))
    sources, targets = np.nonzero(weights)
    network = from_edges(range(len(order)), sources, targets, weights[weights > 0])
    kept = network.components.members(0)
    network = Network(name_array(range(len(kept))), network.weights[kept][:, kept])
    order = order[kept]
    return Case(network, np.atleast_2d(levels)[:, order], None if decoys is None else decoys[order])


def _expected_edges(allowed: Floats, sending: Floats, receiving: Floats) -> Floats:
    """Spread each node's `sending` over its allowed targets, by their `receiving`."""
    targets = allowed * receiving
    return sending[:, None] * targets / targets.sum(axis=1, keepdims=True)


def uneven(rng: np.random.Generator, mixing: float) -> Case:
    """400 nodes in groups of 15 to 80, with heavy-tailed in- and out-degrees of mean 10."""
    sizes = np.exp(rng.uniform(np.log(15), np.log(80), 40)).astype(int)
    groups = np.repeat(np.arange(40), sizes)[:400]
    if np.count_nonzero(groups == groups[-1]) < 15:
        groups = np.minimum(groups, groups[-1] - 1)
    sending, receiving = np.minimum(1 + rng.pareto(2, (2, 400)), 8)
    sending *= _DEGREE / sending.mean()
    same = groups[:, None] == groups
    chances = (1 - mixing) * _expected_edges(same, sending, receiving)
    chances += mixing * _expected_edges(~same, sending, receiving)
    return _shuffled(rng.random(same.shape) < chances, groups, rng)


def decoys(rng: np.random.Generator) -> Case:
    """Eight groups of 30, and four dense clusters of 30 in which every edge points forward."""
    block = np.arange(360) // 30
    true, same = block < 8, block[:, None] == block
    forward = np.triu(same, 1) & ~true
    chances = np.where(same, 8 / 29, 2 / 210) * np.outer(true, true) + 16 / 29 * forward
    edges = rng.random(same.shape) < chances
    for node in np.flatnonzero(~true):  # One way in and one way out, at random.
        edges[rng.integers(240), node] = edges[node, rng.integers(240)] = True
    return _shuffled(edges, np.where(true, block, -1), rng, np.where(true, -1, block - 8))


def rings(rng: np.random.Generator) -> Case:
    """Eight rings of 30 to 70 nodes, each with three chords and four weak edges to other rings."""
    groups = np.repeat(np.arange(8), rng.integers(30, 71, 8))
    weights = np.zeros((len(groups), len(groups)))
    for ring in range(8):
        members = np.flatnonzero(groups == ring)
        others = [(ring + 1) % 8, *(ring + rng.integers(1, 8, 3)) % 8]
        for other, weight in [(ring, 0.5)] * 3 + [(other, 0.1) for other in others]:
            weights[rng.choice(members), rng.choice(np.flatnonzero(groups == other))] = weight
        weights[members, np.roll(members, -1)] = 1
    return _shuffled(weights, groups, rng)


def nested(rng: np.random.Generator) -> Case:
    """Four groups of four subgroups of 25; 60% of edges stay in a subgroup and 90% in a group."""
    levels = np.arange(400) // np.array([[25], [100]])
    fine, coarse = (level[:, None] == level for level in levels)
    chances = _DEGREE * np.where(fine, 0.6 / 24, np.where(coarse, 0.3 / 75, 0.1 / 300))
    return _shuffled(rng.random(fine.shape) < chances, levels, rng)


FAMILIES: dict[str, Callable[..., Case]] = {
    family.__name__: family for family in (uneven, decoys, rings, nested)
}
