import numpy as np
import pytest
from oracles import (
    communication,
    determinant_weights,
    exact,
    network_of,
    random_digraph,
    walk_of,
)
from pytest import approx

import cyclemod
from cyclemod import CommunicationGraph, spectrum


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


def test_scale_damps_each_cycle_by_its_length():
    matrix, expected = random_digraph(1, 6), np.zeros((6, 6))
    for cycle, weight in determinant_weights(matrix).items():
        expected[np.ix_(cycle, cycle)] += weight * np.exp(-len(cycle) / 3) / len(cycle)
    graph = cyclemod.CommunicationGraph.of(exact(matrix), scale=3)
    assert graph.matrix().toarray() == approx(expected / expected.sum())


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
