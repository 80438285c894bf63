import networkx as nx
import numpy as np
import pytest
from oracles import (
    determinant_weights,
    exact,
    network_of,
    random_digraph,
    walk_of,
    weights_by_cycle,
)
from pytest import approx

import cyclemod


@pytest.mark.parametrize("seed", range(20))
def test_exact_weights_match_the_determinant_formula_and_rebuild_the_flow(seed):
    matrix = random_digraph(seed)
    cycles = exact(network_of(matrix))
    found = weights_by_cycle(cycles)
    assert found == approx(determinant_weights(matrix), rel=1e-9)
    rebuilt = np.zeros(matrix.shape)
    for cycle, weight in found.items():
        rebuilt[cycle, np.roll(cycle, -1)] += weight
    _, pi, flow = walk_of(matrix)
    assert rebuilt == approx(flow, abs=1e-12)
    assert cycles.network.walk.pi == approx(pi)
    assert cycles.weights @ cycles.lengths == approx(1)
    assert cycles.flow_residual < 1e-12


@pytest.mark.parametrize("nodes", [12, 600])
def test_exact_weights_refuse_too_many_cycles(nodes):
    edges = list(nx.gnp_random_graph(nodes, 0.9 if nodes < 20 else 0.01, 1, directed=True).edges)
    with pytest.raises(cyclemod.InputError, match="too many cycles"):
        exact(edges)
