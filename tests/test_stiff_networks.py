import numpy as np
import pytest
import scipy.sparse
from oracles import as_sets, by_initial, exact, random_digraph, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.cycles.sampling.shards import merge_shards, save_shard
from cyclemod.datasets import barbell, planted, ring_chain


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


@pytest.mark.parametrize("case", ["stiff", "periodic"])
def test_pi_of_large_hard_chains(case):
    """Sums of rings send from each node what it receives, so π follows the row sums."""
    rng, size, rings = np.random.default_rng(0), 4000, []
    for _ in range(3):
        if case == "stiff":
            rings += [(first + rng.permutation(200), rng.random()) for first in range(0, size, 200)]
        else:
            layers = rng.permuted(np.arange(size).reshape(40, -1), axis=1)
            rings.append((layers.T.ravel(), rng.random()))
    if case == "stiff":
        rings += [(np.array([first, first + 201]), 1e-8) for first in range(0, size - 200, 200)]
    weights = sum(
        scipy.sparse.csr_array(
            (np.full(len(ring), weight), (ring, np.roll(ring, -1))), (size, size)
        )
        for ring, weight in rings
    )
    assert cyclemod.read(weights).walk.pi == approx(
        weights.sum(axis=1) / weights.sum(), rel=1e-8, abs=0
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


@pytest.mark.parametrize("count", [1, 5])
def test_merged_shards_are_the_bytes_of_one_run(tmp_path, flights, count):
    network, paths = cyclemod.read(flights), [tmp_path / str(shard) for shard in range(count)]
    for shard, path in enumerate(paths):
        save_shard(network, path, shard, count, steps=10**5, seed=2)
    cyclemod.save_cycles(merge_shards(network, paths, steps=10**5, seed=2), tmp_path / "merged")
    cyclemod.save_cycles(cyclemod.decompose(network, steps=10**5, seed=2), tmp_path / "whole")
    assert (tmp_path / "merged").read_bytes() == (tmp_path / "whole").read_bytes()
    with pytest.raises(cyclemod.InputError, match="not shard 0 of this sample"):
        merge_shards(network, paths, steps=10**5, seed=3)
