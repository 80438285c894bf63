"""Random networks with known groups, each cut to its largest strong component."""

from typing import Any

import numpy as np

from common.arrays import Floats, Ints, Sparse
from cyclemod import InputError, datasets, read
from studies.records import Case

#: The mean out-degree: sparse, yet enough for nearly all nodes to lie in one strong component.
_DEGREE = 10


def _shuffled(
    weights: Floats, levels: Ints, rng: np.random.Generator, decoys: Ints | None = None
) -> Case:
    """Scatter the groups over the node numbers, so that order cannot give them away."""
    order = rng.permutation(len(weights))
    weights = weights[np.ix_(order, order)] * (1 - np.eye(len(order)))
    kept = read(weights).largest_component().nodes.astype(int)
    network, order = read(weights[np.ix_(kept, kept)]), order[kept]
    return Case(network, np.atleast_2d(levels)[:, order], None if decoys is None else decoys[order])


def _weighted(case: Case, law: str, rng: np.random.Generator) -> Case:
    """Give the edges heavy-tailed weights, which say nothing of the groups."""
    edges = Sparse(case.data.weights, copy=True)
    if law == "lognormal":
        edges.data = rng.lognormal(0, 2, edges.nnz)
    elif law == "pareto":
        edges.data = 1 + rng.pareto(1.2, edges.nnz)
    elif law != "equal":
        raise InputError(f"weights must be equal, lognormal or pareto; got {law!r}")
    return Case(read(edges), case.levels, case.decoys)


def planted(seed: int, weights: str = "equal", **arguments: Any) -> Case:
    """Groups of one size; see `cyclemod.datasets.planted`."""
    network, groups = datasets.planted(seed=seed, **arguments)
    return _weighted(Case(network, groups[None]), weights, np.random.default_rng([seed, 1]))


def _expected_edges(allowed: Floats, sending: Floats, receiving: Floats) -> Floats:
    """Spread each node's `sending` over its allowed targets, by their `receiving`."""
    targets = allowed * receiving
    return sending[:, None] * targets / targets.sum(axis=1, keepdims=True)


def uneven(seed: int, mixing: float, weights: str = "equal") -> Case:
    """400 nodes in groups of 15 to 80, with heavy-tailed in- and out-degrees of mean 10."""
    rng = np.random.default_rng(seed)
    sizes = np.exp(rng.uniform(np.log(15), np.log(80), 40)).astype(int)
    groups = np.repeat(np.arange(40), sizes)[:400]
    if np.count_nonzero(groups == groups[-1]) < 15:
        groups = np.minimum(groups, groups[-1] - 1)
    sending, receiving = np.minimum(1 + rng.pareto(2, (2, 400)), 8)
    sending *= _DEGREE / sending.mean()
    same = groups[:, None] == groups
    chances = (1 - mixing) * _expected_edges(same, sending, receiving)
    chances += mixing * _expected_edges(~same, sending, receiving)
    return _weighted(_shuffled(rng.random(same.shape) < chances, groups, rng), weights, rng)


def decoys(seed: int, absorbed: int = 0) -> Case:
    """Eight groups of 30, and four dense clusters of 30 in which every edge points forward.

    With `absorbed`, only four groups have labels, and each takes so many nodes of one decoy.
    """
    rng, block = np.random.default_rng(seed), np.arange(360) // 30
    true, same = block < 8, block[:, None] == block
    forward = np.triu(same, 1) & ~true
    chances = np.where(same, 8 / 29, 2 / 210) * np.outer(true, true) + 16 / 29 * forward
    edges = rng.random(same.shape) < chances
    for node in np.flatnonzero(~true):  # One way in and one way out, at random.
        edges[rng.integers(240), node] = edges[node, rng.integers(240)] = True
    groups = np.where(true, block, -1)
    if absorbed:
        taken = ~true & (
            rng.permuted(np.arange(360).reshape(12, 30), axis=1).ravel() % 30 < absorbed
        )
        groups = np.where(block < 4, block, np.where(taken, block - 8, -1))
    return _shuffled(edges, groups, rng, np.where(true, -1, block - 8))


def one_way(seed: int, turned: float = 0, kept: float = 1, weights: str = "equal") -> Case:
    """The same, with the decoys as labels. Shares of their edges are `turned` and `kept`."""
    case, rng = decoys(seed), np.random.default_rng([seed, 1])
    assert case.decoys is not None
    edges, labels = case.data.weights.tocoo(), case.decoys
    inside = (labels[edges.row] == labels[edges.col]) & (labels[edges.row] >= 0)
    turn, drop = inside & (rng.random((2, edges.nnz)) < [[turned], [1 - kept]])
    ends = np.where(turn, edges.coords[::-1], edges.coords)[:, ~drop]
    network = read(Sparse((edges.data[~drop], tuple(ends)), edges.shape))
    return _weighted(Case(network, labels[None]), weights, rng)


def rings(seed: int) -> Case:
    """Eight rings of 30 to 70 nodes, each with three chords and four weak edges to other rings."""
    rng = np.random.default_rng(seed)
    groups = np.repeat(np.arange(8), rng.integers(30, 71, 8))
    weights = np.zeros((len(groups), len(groups)))
    for ring in range(8):
        members = np.flatnonzero(groups == ring)
        others = [(ring + 1) % 8, *(ring + rng.integers(1, 8, 3)) % 8]
        for other, weight in [(ring, 0.5)] * 3 + [(other, 0.1) for other in others]:
            weights[rng.choice(members), rng.choice(np.flatnonzero(groups == other))] = weight
        weights[members, np.roll(members, -1)] = 1
    return _shuffled(weights, groups, rng)


def nested(seed: int, level: int | None = None) -> Case:
    """Four groups of four subgroups of 25; 60% of edges stay in a subgroup and 90% in a group.

    Both levels are labels, unless `level` is 0 for the subgroups or 1 for the groups.
    """
    rng, levels = np.random.default_rng(seed), np.arange(400) // np.array([[25], [100]])
    fine, coarse = (groups[:, None] == groups for groups in levels)
    chances = _DEGREE * np.where(fine, 0.6 / 24, np.where(coarse, 0.3 / 75, 0.1 / 300))
    return _shuffled(
        rng.random(fine.shape) < chances, levels if level is None else levels[level], rng
    )
