"""What must not change the recommended modules."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from cyclemod import communities, read
from cyclemod.datasets import planted
from cyclemod.methods.auto.levels import levels_of
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = range(12)


def edges_of(seed, prefix="n"):
    """Groups so weak that any change of the search would show, and a ring that hangs on them."""
    rng = np.random.default_rng(seed)
    size = 20 * int(rng.integers(2, 9))
    edges = planted(size, group_size=20, degree=4, mixing=0.3, seed=seed)[0].weights.tocoo()
    ring = [0, *range(size, size + int(rng.integers(30))), 0]
    pairs = [*zip(*edges.coords, strict=True), *nx.utils.pairwise(ring)]
    weights = rng.integers(1, 2 + 3 * (seed % 2), len(pairs)).tolist()
    return [(f"{prefix}{x}", f"{prefix}{y}", w) for (x, y), w in zip(pairs, weights, strict=True)]


def modules(edges):
    return set(map(frozenset, communities(edges)))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_component_gets_the_answer_that_it_gets_alone(seed):
    heavier = [(x, y, 1e6 * weight) for x, y, weight in edges_of(100 + seed, "a")]
    noise = [(f"r{x}", f"r{y}", 1) for x, y in nx.gnm_random_graph(60, 90, seed, True).edges]
    sparse = planted(300, group_size=30, degree=2, mixing=0.1, seed=seed)[0].weights.tocoo()
    sparse = [(f"s{x}", f"s{y}", 1) for x, y in zip(*sparse.coords, strict=True)]
    alone = [edges_of(seed), heavier, noise, sparse, [("p", "q", 3)], [("loop", "loop", 1)]]
    together = modules([edge for edges in alone for edge in edges])
    assert together == set().union(*map(modules, alone))


@pytest.mark.parametrize("seed", SEEDS)
def test_neither_the_unit_nor_the_order_of_the_rows_matters(seed):
    edges, rng = edges_of(seed), np.random.default_rng(seed)
    factor = 10 ** rng.uniform(-30, 30)
    shuffled = [edges[row] for row in rng.permutation(len(edges))]
    assert modules([(x, y, factor * weight) for x, y, weight in shuffled]) == modules(edges)


def test_a_small_network_keeps_its_modules_beside_a_pair():
    targets = ["124", "0234", "34", "04", "", "36789", "79", "68", "9", "1567"]
    pairs = [f"{source}{target}" for source, row in enumerate(targets) for target in row]
    halves = {frozenset("01234"), frozenset("56789")}
    assert modules(list(map(tuple, pairs))) == halves
    assert modules(list(map(tuple, [*pairs, "ab"]))) == {*halves, frozenset("ab")}


@pytest.mark.parametrize("count", [4992, 4993, 20_000])
def test_two_triangles_are_found_beside_a_network_of_any_size(count):
    triangles = list(map(tuple, ["ab", "bc", "ca", "xy", "yz", "zx", "ax", "xa"]))
    noise = [(f"n{x}", f"n{y}") for x, y in nx.gnm_random_graph(500, count, 1, True).edges]
    assert {frozenset("abc"), frozenset("xyz")} < modules([*triangles, *noise])


@pytest.mark.parametrize("seed", range(40))
def test_any_small_network_gets_the_number_of_modules_that_is_asked(seed):
    rng = np.random.default_rng(seed)
    size = int(rng.integers(2, 12))
    weights = (rng.random((size, size)) < rng.random()) * rng.lognormal(
        0, 3 ** (seed % 5), (size, size)
    )
    network = read(sparse.csr_array(weights + np.eye(size)))
    for count in (None, int(rng.integers(1, size + 1))):
        found = recommend(network, SearchOptions(modules=count))
        assert set(found.labels) == set(range(count or found.count))
        assert any(np.array_equal(level, found.labels) for level in levels_of(network, found))
