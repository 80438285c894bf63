import numpy as np
import pytest
from oracles import communication, exact, network_of, random_digraph, walk_of
from pytest import approx

import cyclemod
from cyclemod import CommunicationGraph, spectrum
from cyclemod.communication import spectrum as solver
from cyclemod.datasets import barbell, planted


@pytest.fixture(params=range(10))
def case(request):
    matrix = random_digraph(request.param)
    return matrix, CommunicationGraph.of(exact(network_of(matrix)))


def test_every_form_of_the_graph_is_the_sum_over_cycles(case):
    matrix, graph = case
    expected, vectors = communication(matrix), np.random.default_rng(0).random((len(graph), 11))
    assert graph.matrix().toarray() == approx(expected)
    assert graph.factored.dense == approx(expected)
    assert graph @ vectors == approx(expected @ vectors)
    assert graph.pi == approx(walk_of(matrix)[1])


def test_both_walks_are_stochastic_and_reversible(case):
    _, graph = case
    for walk, law in (
        (graph.node_walk().toarray(), graph.pi),
        (graph.cycle_walk().toarray(), graph.lengths * graph.weights),
    ):
        assert walk.sum(axis=1) == approx(1)
        assert law[:, None] * walk == approx((law[:, None] * walk).T)


def test_cycle_graph_sums_over_shared_nodes(case):
    _, graph = case
    holds = graph.incidence.rows.toarray() * graph.weights[:, None]
    assert graph.cycle_graph().toarray() == approx(holds / graph.pi @ holds.T)


def test_the_walks_share_their_eigenpairs(case):
    _, graph = case
    modes = spectrum(graph)
    values, vectors = modes.values[modes.values > 1e-9], modes.vectors[:, modes.values > 1e-9]
    on_cycles = np.sort(np.linalg.eigvals(graph.cycle_walk().toarray()).real)[::-1]
    assert on_cycles[on_cycles > 1e-9] == approx(values)
    assert on_cycles.min() > -1e-12
    carried = graph.cycle_to_node() @ vectors
    assert graph.cycle_walk() @ carried == approx(carried * values)
    assert graph.node_to_cycle() @ carried == approx(vectors * values)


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
