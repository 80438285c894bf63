"""The passes over links, against networkx and dense matrices."""

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from cyclemod._utils.arrays import rows_of
from cyclemod.search.parts import Parts, weakening

SEEDS = range(8)


def random_weights(seed, size=40, degree=1.6):
    rng = np.random.default_rng(seed)
    return (rng.random((size, size)) < degree / size) * rng.lognormal(size=(size, size))


def dense(parts):
    rows = parts.weights, parts.neighbours, parts.starts
    return sparse.csr_array(rows, shape=(parts.size, parts.size)).toarray()


def as_sets(labels, nodes):
    return {frozenset(nodes[labels == label].tolist()) for label in set(labels)}


@pytest.mark.parametrize("seed", SEEDS)
def test_parts_are_the_components_each_in_its_own_unit(seed):
    weights = random_weights(seed, degree=0.9)
    parts = Parts.of(sparse.csr_array(weights))
    np.fill_diagonal(weights, 0)
    components = nx.weakly_connected_components(nx.DiGraph(weights))
    assert as_sets(parts.part, parts.nodes) == set(map(frozenset, components))
    for part in np.flatnonzero(parts.link_counts):
        members = np.flatnonzero(parts.part == part)
        roots = np.sqrt(weights[np.ix_(*[parts.nodes[members]] * 2)])
        assert dense(parts)[np.ix_(members, members)] == approx((roots + roots.T) / roots.max())
    assert parts.strength == approx(dense(parts).sum(axis=1))


@pytest.mark.parametrize("seed", SEEDS)
def test_strong_components_inside_modules_and_the_core_are_networkxs(seed):
    weights = random_weights(seed, degree=1 + seed) * (1 - np.eye(40))
    parts = Parts.of(sparse.csr_array(weights), as_one=True)
    labels = np.random.default_rng(seed).integers(2, size=40, dtype=np.int32)
    inside = nx.DiGraph(weights * (labels[:, None] == labels))
    expected = set(map(frozenset, nx.strongly_connected_components(inside)))
    assert as_sets(parts.strong_components(labels), parts.nodes) == expected
    core = nx.k_core(nx.Graph(weights + weights.T), 2)
    assert parts.core_degrees().tolist() == [dict(core.degree).get(node, 0) for node in range(40)]


@pytest.mark.parametrize("seed", SEEDS)
def test_random_links_keep_the_degrees_and_stay_simple(seed):
    parts = Parts.of(sparse.csr_array(random_weights(seed, degree=2 + 2 * seed))).unweighted()
    before, after = dense(parts), dense(parts.randomized(np.empty((0, 0)), seed))
    assert (after == after.T).all()
    assert (after.max(), after.trace()) == (1, 0)
    assert (after.sum(axis=1) == before.sum(axis=1)).all()
    assert (after * before).sum() < 0.8 * before.sum()


def test_every_network_with_the_degrees_is_drawn_equally_often():
    hexagon = Parts.of(nx.to_scipy_sparse_array(nx.cycle_graph(6), dtype=float)).unweighted()
    drawn = [dense(hexagon.randomized(np.empty((0, 0)), seed)) for seed in range(3000)]
    # Of the 70 graphs on six nodes of degree two, 10 are two triangles.
    assert len({matrix.tobytes() for matrix in drawn}) == 70
    has_triangle = [np.linalg.matrix_power(matrix, 3).trace() > 0 for matrix in drawn]
    assert np.mean(has_triangle) == approx(1 / 7, abs=0.025)


def test_shuffled_weights_keep_the_links():
    parts = Parts.of(sparse.csr_array(random_weights(0, degree=6)))
    before, after = dense(parts), dense(parts.randomized(np.ones((2, 40)), 0))
    assert ((after > 0) == (before > 0)).all()
    assert sorted(after.ravel()) == approx(sorted(before.ravel()))
    assert after != approx(before)


def test_copies_weaken_different_fifths_of_the_links():
    parts = Parts.of(sparse.csr_array(np.ones((80, 80))))
    ends = rows_of(sparse.csr_array(dense(parts))), parts.neighbours
    factors = [parts.perturbed(copy).weights / parts.weights for copy in range(1, 6)]
    assert (sum(factor < 1 for factor in factors) == 1).all()
    assert np.mean(factors[0] < 1) == approx(0.2, abs=0.03)
    assert factors[0] ** 2 == approx(weakening(*ends, 1))
    copy = parts.perturbed(1)
    assert (dense(copy) == dense(copy).T).all()
    assert copy.strength == approx(dense(copy).sum(axis=1))
