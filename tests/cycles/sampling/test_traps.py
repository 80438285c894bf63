"""Stiff networks: a walker left to itself would never cross their weak links."""

import pytest
import scipy.sparse
from oracles import as_sets, by_initial, exact, random_digraph, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell, ring_chain


def slowest_rate(cycles):
    return 1 - cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles)).values[1]


def test_the_barbell_at_a_weak_bridge():
    network = barbell(40, 1e-8)
    cycles = cyclemod.decompose(network, steps=10**6, seed=1)
    assert cycles.to_frame()["weight"].tolist() == approx([1 / 80, 1 / 80, 1e-8 / 80], rel=0.01)
    assert slowest_rate(cycles) == approx(1e-8 / 40, rel=0.1)
    for method in ("cmsm", "qbar"):
        assert as_sets(cyclemod.find_modules(cycles, method)) == by_initial(network)


def test_a_chain_of_twenty_unequal_modules():
    network = ring_chain(range(10, 110, 5), 1e-8)
    cycles, truth = cyclemod.decompose(network, steps=10**6), exact(network)
    found = weights_by_cycle(cycles)
    for cycle, weight in weights_by_cycle(truth).items():
        assert found[cycle] == approx(weight, rel=0.01 if len(cycle) > 2 else 0.1, abs=0)
    assert slowest_rate(cycles) == approx(slowest_rate(truth), rel=0.1)
    rings = {frozenset(cycle) for cycle in weights_by_cycle(truth) if len(cycle) > 2}
    for method in ("cmsm", "qbar"):
        assert as_sets(cyclemod.find_modules(cycles, method)) == rings


@pytest.mark.parametrize("seed", range(3))
def test_cycles_across_weak_one_way_links(seed):
    weights = scipy.linalg.block_diag(*(random_digraph(10 * seed + k, 4) for k in range(3)))
    weights[[0, 5, 10], [4, 8, 1]] = 1e-8
    sample, truth = cyclemod.decompose(weights, steps=10**6), weights_by_cycle(exact(weights))
    errors = weights_by_cycle(sample, "stderr")
    assert max(map(len, errors)) > 4
    for cycle, weight in weights_by_cycle(sample).items():
        assert not abs(weight - truth[cycle]) > 4.5 * errors[cycle]
