import numpy as np
import pytest
from oracles import (
    communication,
    exact,
    network_of,
    random_digraph,
)
from pytest import approx

import cyclemod
from cyclemod import CommunicationGraph, find_modules
from cyclemod.methods.cores import committors


@pytest.mark.parametrize("seed", range(6))
def test_affiliations_are_hitting_probabilities(seed):
    matrix = random_digraph(seed, 8)
    cycles, walk = exact(network_of(matrix)), communication(matrix)
    walk /= walk.sum(axis=1, keepdims=True)
    walk[:3] = np.eye(8)[:3]
    absorbed = np.linalg.matrix_power(walk, 2**20)
    modules = find_modules(cycles, "cmsm", cores=[{0, 1}, {2}])
    found = modules.fuzzy.toarray()[:, modules.labels[[0, 2]]]
    assert found == approx(np.column_stack([absorbed[:, :2].sum(axis=1), absorbed[:, 2]]))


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
    # Entries that were left out must not hold a node's likeliest cores.
    runner_up = np.sort(expected, axis=1)[:, -2]
    kept_runner_up = np.sort(found.toarray(), axis=1)[:, -2]
    assert kept_runner_up.sum() > 0.8 * runner_up.sum()
    assert np.mean(found.toarray().argmax(axis=1) == expected.argmax(axis=1)) > 0.99


@pytest.mark.parametrize("count", [3, 30])
def test_a_committor_solver_that_stops_short_is_reported(large, monkeypatch, count):
    monkeypatch.setattr(committors, "MAX_ITERATIONS", 1)
    with pytest.raises(cyclemod.ConvergenceError, match="committor"):
        find_modules(large[0], "cmsm", modules=count)
