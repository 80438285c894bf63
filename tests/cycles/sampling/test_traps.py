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
    assert cycles.to_frame()["weight"].tolist() == approx(
        [1 / 80, 1 / 80, 1e-8 / 80], rel=1e-6, abs=0
    )
    assert slowest_rate(cycles) == approx(1e-8 / 40, rel=1e-3, abs=0)
    for method in ("cmsm", "qbar"):
        assert as_sets(cyclemod.find_modules(cycles, method)) == by_initial(network)


def test_a_chain_of_twenty_unequal_modules():
    network = ring_chain(range(10, 110, 5), 1e-8)
    cycles, truth = cyclemod.decompose(network, steps=10**6), exact(network)
    found = weights_by_cycle(cycles)
    for cycle, weight in weights_by_cycle(truth).items():
        assert found[cycle] == approx(weight, rel=1e-6 if len(cycle) > 2 else 0.03, abs=0)
    assert slowest_rate(cycles) == approx(slowest_rate(truth), rel=0.03, abs=0)
    rings = {frozenset(cycle) for cycle in weights_by_cycle(truth) if len(cycle) > 2}
    for method in ("cmsm", "qbar"):
        assert as_sets(cyclemod.find_modules(cycles, method)) == rings


@pytest.mark.parametrize("second_link", [0, 3e-8])
@pytest.mark.parametrize("seed", range(3))
def test_cycles_across_weak_one_way_links(seed, second_link):
    weights = scipy.linalg.block_diag(*(random_digraph(10 * seed + k, 4) for k in range(3)))
    weights[[0, 5, 10], [4, 8, 1]] = 1e-8
    weights[2, 6] = second_link
    sample, truth = cyclemod.decompose(weights, steps=10**6), weights_by_cycle(exact(weights))
    found, errors = weights_by_cycle(sample), weights_by_cycle(sample, "stderr")
    assert set(found) <= set(truth)
    crossing = {cycle for cycle in truth if len({node // 4 for node in cycle}) > 1}
    for cycles in (crossing, set(truth) - crossing):
        total = sum(truth[cycle] for cycle in cycles)
        assert sum(found.get(cycle, 0) for cycle in cycles) == approx(total, rel=0.01, abs=0)
        for cycle in cycles:
            # Only a rare cycle may be missed, or lack an error.
            if truth[cycle] > 0.01 * total:
                assert abs(found[cycle] - truth[cycle]) <= 4.5 * errors[cycle] <= 0.3 * truth[cycle]
            elif cycle in found:
                assert not abs(found[cycle] - truth[cycle]) > 4.5 * errors[cycle]
