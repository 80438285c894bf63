from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from oracles import (
    all_partitions,
    communication,
    exact,
    network_of,
    partition_values,
    random_digraph,
    walk_of,
)
from pytest import approx

import cyclemod
from cyclemod import find_modules
from cyclemod.datasets import planted
from cyclemod.search import maximize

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


@pytest.mark.parametrize("method", ["qbar", "q"])
@pytest.mark.parametrize("seed", range(8))
def test_free_modules_are_connected(seed, method):
    matrix = random_digraph(seed, 25, density=0.03)
    links = nx.Graph(communication(matrix))
    for module in find_modules(exact(network_of(matrix)), method, resolution=0.8).communities():
        assert nx.is_connected(links.subgraph(module))


@pytest.mark.parametrize("leaves", [100, 1600])
def test_a_star_has_the_same_answer_at_any_size(leaves):
    # Each leaf alone is worth w/2 − w², with w = 1 / (2 · leaves), and the hub nothing.
    found = find_modules(cyclemod.decompose(nx.star_graph(leaves), method="peeling"), "qbar")
    assert found.qbar == approx(0.25 - 0.25 / leaves)


def star_on_planted_groups():
    graph = nx.DiGraph(planted(200, group_size=20)[0].weights)
    return nx.compose(graph, nx.star_graph([0, *range(200, 400)]).to_directed())


@pytest.mark.parametrize(
    "graph",
    [
        nx.star_graph(300),
        nx.balanced_tree(3, 5),
        nx.grid_2d_graph(16, 16),
        star_on_planted_groups(),
    ],
    ids=["star", "tree", "lattice", "star on groups"],
)
def test_the_search_for_large_graphs_keeps_up_with_that_for_small_ones(graph, monkeypatch):
    cycles = cyclemod.decompose(graph, steps=200_000)
    dense = find_modules(cycles, "qbar").qbar
    monkeypatch.setattr(maximize, "DENSE_NODES", 100)
    assert find_modules(replace(cycles), "qbar").qbar == approx(dense, abs=0.005)


@pytest.mark.parametrize("side", [32, 40])
def test_q_max_never_has_the_higher_qbar(side):
    cycles = cyclemod.decompose(nx.grid_2d_graph(side, side), steps=500_000)
    assert find_modules(cycles, "qbar").qbar >= find_modules(cycles, "q").qbar


@pytest.mark.parametrize("seed", range(8))
def test_merging_the_nodes_of_a_path_loses_no_optimum(seed):
    rng = np.random.default_rng(seed)
    matrix = np.roll(np.eye(9), 1, axis=1)
    matrix[*rng.integers(9, size=(2, 1 + seed % 2))] += 3 * rng.random()
    cycles, partitions, resolution = exact(matrix), all_partitions(9), (1, 0.7, 1.4)[seed % 3]
    links = communication(matrix)
    values = partition_values(links, np.asfortranarray(partitions), resolution)
    for count in (None, 2, 3):
        found = find_modules(cycles, "qbar", modules=count, resolution=resolution).labels
        best = values[partitions.max(axis=1) + 1 == count].max() if count else values.max()
        assert partition_values(links, found[None], resolution) == approx(best, abs=1e-9)
