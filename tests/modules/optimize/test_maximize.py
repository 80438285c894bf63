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

from cyclemod import find_modules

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
