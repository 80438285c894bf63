import numpy as np
import pytest
from oracles import (
    determinant_weights,
    network_of,
    random_digraph,
    walk_of,
    weights_by_cycle,
)
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell, planted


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


def test_sampling_says_what_stopped_it():
    network = planted(400)[0]
    settled = cyclemod.decompose(network)
    assert settled.stopped_by == "tolerance"
    assert settled.flow_residual <= 0.05
    again = cyclemod.decompose(network, steps=settled.steps)
    assert (again.stopped_by, again.weights.tolist()) == ("steps", settled.weights.tolist())
    starved = cyclemod.decompose(network, max_steps=10**4)
    assert (starved.stopped_by, starved.steps) == ("budget", 10**4)


def test_a_tight_tolerance_is_met_by_the_rebuilt_flow():
    matrix = random_digraph(0, 12, loops=False)
    cycles = cyclemod.decompose(network_of(matrix), tolerance=0.002)
    rebuilt = np.zeros(matrix.shape)
    for cycle, weight in weights_by_cycle(cycles).items():
        rebuilt[cycle, np.roll(cycle, -1)] += weight
    assert cycles.flow_residual == approx(abs(rebuilt - walk_of(matrix)[2]).sum())
    assert cycles.flow_residual <= 0.002
    assert cycles.stopped_by == "tolerance"
