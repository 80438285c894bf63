import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import (
    all_partitions,
    as_sets,
    communication,
    exact,
    network_of,
    partition_values,
    random_digraph,
    walk_of,
)
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod import CommunicationGraph, InputError, find_modules
from cyclemod.datasets import barbell, planted
from cyclemod.modules import committors

PARTITIONS = {nodes: np.asfortranarray(all_partitions(nodes)) for nodes in range(5, 11)}


@pytest.mark.parametrize("seed", range(24))
def test_maximizers_reach_the_brute_force_optimum(seed):
    nodes, resolution = 5 + seed % 6, (1.0, 0.6, 1.0, 1.7)[seed // 6]
    matrix = random_digraph(seed, nodes, density=0.2, loops=seed % 2)
    cycles, partitions = exact(network_of(matrix)), PARTITIONS[nodes]
    counts = partitions.max(axis=1) + 1
    for method, links in (("qbar", communication(matrix)), ("q", walk_of(matrix)[2])):
        values = partition_values(links, partitions, resolution)
        for count in (None, *range(1, nodes + 1)):
            found = find_modules(cycles, method, modules=count, resolution=resolution)
            best = values[counts == count].max() if count else values.max()
            assert partition_values(links, found.labels[None], resolution) == approx(best, abs=1e-9)
            assert found.count == (count or found.count)


@pytest.mark.parametrize("method", ["cmsm", "qbar"])
@pytest.mark.parametrize("size", [1, 2, 7, 100, 2500])
def test_a_plain_ring_is_one_module(size, method):
    cycles = cyclemod.decompose([(k, (k + 1) % size) for k in range(size)])
    assert list(find_modules(cycles, method).labels) == [0] * size


@pytest.mark.parametrize("method", ["qbar", "q"])
@pytest.mark.parametrize("seed", range(8))
def test_free_modules_are_connected(seed, method):
    matrix = random_digraph(seed, 25, density=0.03)
    links = nx.Graph(communication(matrix))
    for module in find_modules(exact(network_of(matrix)), method, resolution=0.8).communities():
        assert nx.is_connected(links.subgraph(module))


@pytest.mark.parametrize(("method", "most"), [("cmsm", 2), ("qbar", 10), ("q", 10)])
def test_an_impossible_count_says_what_is_possible(method, most):
    cycles = exact(barbell(5, 0.1))
    assert find_modules(cycles, method, modules=most).count == most
    with pytest.raises(InputError, match=f"at most {most} are possible"):
        find_modules(cycles, method, modules=most + 1)


@pytest.mark.parametrize("seed", range(6))
def test_affiliations_are_hitting_probabilities(seed):
    matrix = random_digraph(seed, 8)
    cycles, walk = exact(network_of(matrix)), communication(matrix)
    walk /= walk.sum(axis=1, keepdims=True)
    walk[:3] = np.eye(8)[:3]
    absorbed = np.linalg.matrix_power(walk, 2**20)
    modules = find_modules(cycles, cores=[{0, 1}, {2}])
    found = modules.fuzzy.toarray()[:, modules.labels[[0, 2]]]
    assert found == approx(np.column_stack([absorbed[:, :2].sum(axis=1), absorbed[:, 2]]))


@pytest.mark.parametrize("seed", range(6))
def test_scores_follow_their_formulas(seed):
    matrix, rng = random_digraph(seed, 7), np.random.default_rng(seed)
    cycles, (_, pi, flow) = exact(network_of(matrix)), walk_of(matrix)
    fuzzy, labels = rng.dirichlet(np.ones(3), 7), rng.integers(3, size=7)
    for given, shares in (
        (pd.DataFrame(fuzzy), fuzzy),
        (dict(enumerate(labels)), np.eye(3)[labels]),
    ):
        result = cyclemod.score(cycles, given)
        for value, links in ((result.q, flow), (result.qbar, communication(matrix))):
            assert value == approx(np.trace(shares.T @ (links - np.outer(pi, pi)) @ shares))


def test_return_share_of_a_barbell_ring():
    assert find_modules(exact(barbell(5, 0.5))).return_share == approx([5 / 5.5] * 2)


@pytest.fixture(scope="module")
def large():
    network, groups = planted(3000)
    return cyclemod.decompose(network, steps=10**6), groups


@pytest.mark.parametrize("count", [None, 30])
@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_planted_groups_are_found_in_factored_form(large, method, count):
    cycles, groups = large
    one, two = (find_modules(cycles, method, modules=count, threads=n) for n in (1, 2))
    assert adjusted_mutual_info_score(groups, one.labels) > 0.97
    assert list(one.labels) == list(two.labels)


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
@pytest.mark.parametrize("count", [2, 45])
def test_a_fixed_count_holds_on_a_large_graph(large, method, count):
    assert find_modules(large[0], method, modules=count).count == count


@pytest.mark.parametrize(("cores", "tolerance"), [(3, 1e-6), (30, 0.01)])
def test_iterative_affiliations_match_a_direct_solve(large, cores, tolerance):
    graph = CommunicationGraph.of(large[0])
    groups = large[1][graph.members]
    labels = np.where(np.arange(len(graph)) % 3 == 0, groups % cores, -1)
    walk, free = graph.factored.dense / graph.pi[:, None], labels < 0
    expected = np.eye(cores)[labels]
    expected[free] = np.linalg.solve(
        np.eye(free.sum()) - walk[free][:, free], walk[free][:, ~free] @ expected[~free]
    )
    found = committors.committors(graph, labels).tocoo()
    assert found.data == approx(expected[found.row, found.col], abs=tolerance)
    assert np.mean(found.toarray().argmax(axis=1) == expected.argmax(axis=1)) > 0.99


@pytest.mark.parametrize("count", [3, 30])
def test_a_committor_solver_that_stops_short_is_reported(large, monkeypatch, count):
    monkeypatch.setattr(committors, "MAX_ITERATIONS", 1)
    with pytest.raises(cyclemod.ConvergenceError, match="committor"):
        find_modules(large[0], modules=count)


@pytest.mark.parametrize("method", ["cmsm", "qbar"])
def test_a_node_that_no_walker_meets_joins_its_neighbours(method):
    rings = [(f"{side}{k}", f"{side}{(k + 1) % 4}", 1) for side in "lr" for k in range(4)]
    rare = [("r2", "rare", 1e-12), ("rare", "rare", 5), ("rare", "r3", 1)]
    cycles = cyclemod.decompose([*rings, *rare, ("l0", "r0", 0.1), ("r0", "l0", 0.1)], steps=10**5)
    modules = find_modules(cycles, method)
    assert frozenset({"r0", "r1", "r2", "r3", "rare"}) in as_sets(modules)
    assert list(cycles.network.nodes[modules.missed]) == ["rare"]
