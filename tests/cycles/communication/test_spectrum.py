import numpy as np
import pytest
from oracles import exact
from pytest import approx

import cyclemod
from cyclemod import CommunicationGraph, spectrum
from cyclemod.cycles.communication import spectrum as solver
from cyclemod.datasets import barbell, planted


@pytest.fixture(params=[4 * 10**4, 10**6], ids=["fewer cycles than nodes", "more cycles"])
def large_graph(request):
    cycles = cyclemod.decompose(planted(2000, group_size=200)[0], steps=request.param * 3 // 2)
    return CommunicationGraph.of(cycles)


def test_iterative_eigenvalues_match_dense_ones(large_graph):
    root = np.sqrt(large_graph.pi)
    dense = np.linalg.eigvalsh(large_graph.factored.dense / np.outer(root, root))[::-1]
    assert spectrum(large_graph).values[:10] == approx(dense[:10], abs=2e-3)


def test_an_eigensolver_that_stops_short_is_reported(large_graph, monkeypatch):
    monkeypatch.setattr(solver, "MAX_ITERATIONS", 1)
    monkeypatch.setattr(solver, "_RESIDUAL", 1e-9)
    with pytest.raises(cyclemod.ConvergenceError, match=r"residual .* after \d+ iterations"):
        spectrum(large_graph)


def test_a_large_graph_of_few_cycles_has_its_exact_spectrum():
    n, epsilon = 1000, 0.1
    values = spectrum(CommunicationGraph.of(exact(barbell(n, epsilon)))).values
    assert 1 - values[1] == approx(epsilon / (n * (1 + epsilon)))
