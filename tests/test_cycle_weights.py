import networkx as nx
import numpy as np
import pytest
from oracles import (
    determinant_weights,
    erased_counts,
    exact,
    network_of,
    random_digraph,
    walk_of,
    weights_by_cycle,
)
from pytest import approx

import cyclemod
from cyclemod.cycles.erasure import simulate
from cyclemod.datasets import barbell, planted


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


@pytest.mark.parametrize("method", ["sample", "trajectory"])
@pytest.mark.parametrize("seed", range(12))
def test_sampled_weights_lie_within_four_standard_errors(seed, method):
    matrix = random_digraph(seed)
    cycles = cyclemod.decompose(network_of(matrix), method=method, steps=10**6, seed=seed)
    truth, found = determinant_weights(matrix), weights_by_cycle(cycles)
    errors = weights_by_cycle(cycles, "stderr")
    assert set(found) <= set(truth)
    for cycle, weight in truth.items():
        if weight > 1e-4:
            assert abs(found[cycle] - weight) <= 4 * errors[cycle] <= 0.6 * weight


@pytest.mark.parametrize("seed", range(5))
def test_one_trajectory_gives_the_counts_of_plain_loop_erasure(seed):
    network = network_of(random_digraph(seed, 12))
    path = np.concatenate(list(simulate(network, 40_000, seed))).tolist()
    counts = erased_counts(path)
    closed = sum(len(cycle) * count for cycle, count in counts.items())
    cycles = cyclemod.decompose(network, method="trajectory", steps=40_000, seed=seed)
    assert weights_by_cycle(cycles) == approx({c: count / closed for c, count in counts.items()})
    assert cycles.unfinished == approx(1 - closed / 40_000, abs=1e-12)


def test_short_walkers_do_not_undercount_the_slow_cycle():
    # Each walker takes 80 steps, and crossing the bridge takes 400.
    network = barbell(40, 0.1)
    samples = [
        cyclemod.decompose(network, steps=10**4, seed=seed, threads=1) for seed in range(100)
    ]
    bridge = np.mean([cycles.weights[cycles.lengths == 2].sum() for cycles in samples])
    assert bridge == approx(0.1 / 80.2, rel=0.1)


def test_rings_longer_than_a_walker_get_their_weight():
    cycles = cyclemod.decompose(barbell(6000, 1.0), steps=10**6)
    assert sorted(cycles.weights) == approx([1 / 12002] * 3, rel=0.3)


def test_a_seed_gives_the_same_bytes_on_any_thread_count():
    network = planted(300)[0]
    one, three = (cyclemod.decompose(network, steps=10**5, seed=4, threads=n) for n in (1, 3))
    for part in ("nodes", "starts", "weights", "stderr"):
        assert getattr(one, part).tobytes() == getattr(three, part).tobytes()
    assert (
        cyclemod.decompose(network, steps=10**5, seed=5).weights.tobytes() != one.weights.tobytes()
    )


@pytest.mark.parametrize("nodes", [12, 600])
def test_exact_weights_refuse_too_many_cycles(nodes):
    edges = list(nx.gnp_random_graph(nodes, 0.9 if nodes < 20 else 0.01, 1, directed=True).edges)
    with pytest.raises(cyclemod.InputError, match="too many cycles"):
        exact(edges)


@pytest.mark.parametrize("method", ["sample", "exact"])
def test_each_strong_component_is_decomposed_without_the_edges_between(method):
    big = [("a", "b", 1), ("b", "a", 1), ("b", "c", 3), ("c", "a", 1)]
    rest = [("c", "x", 9), ("x", "y", 1), ("y", "x", 1), ("y", "end", 1), ("s", "s", 2)]
    cycles = cyclemod.decompose([*big, *rest, ("end", "a", 0)], method=method)
    expected = {("a", "b"): 1 / 11, ("a", "b", "c"): 3 / 11, ("x", "y"): 0.5, ("s",): 1}
    assert weights_by_cycle(cycles) == approx(expected, rel=0.02)


@pytest.mark.parametrize("seed", range(10))
def test_both_forms_of_entropy_production_agree(seed):
    matrix = random_digraph(seed, reversible_edges=True)
    flow, cycles = walk_of(matrix)[2], exact(network_of(matrix))
    edges = matrix > 0
    expected = (flow[edges] * np.log(flow[edges] / flow.T[edges])).sum()
    assert cyclemod.entropy_production(cycles) == approx(expected, abs=1e-12)
    assert cyclemod.entropy_production(cycles, "cycles") == approx(expected, abs=1e-12)


@pytest.mark.parametrize("form", ["edges", "cycles"])
def test_entropy_production_at_its_extremes(form):
    matrix = random_digraph(0, 6)
    assert cyclemod.entropy_production(exact(network_of(matrix + matrix.T)), form) == approx(
        0, abs=1e-20
    )
    assert cyclemod.entropy_production(exact(barbell(4, 0.1)), form) == np.inf
