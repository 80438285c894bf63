"""Quick checks. benchmarks/error_rates.py measures the rates on many more seeds."""

import numpy as np
import pytest
from oracles import exact, random_digraph, weights_by_cycle
from pytest import approx

import cyclemod
from comparison.cases import generate
from comparison.scores import score_answer
from cyclemod.cycles.erasure import simulate
from cyclemod.datasets import barbell, wheel_switch
from cyclemod.inference.nulls import rewired

RING = np.roll(np.eye(4), 1, axis=1)


def observed(weights, steps, seed):
    path = np.concatenate(list(simulate(cyclemod.read(weights), steps, seed)))
    return cyclemod.decompose(cyclemod.read_sequence(path))


def test_standard_errors_match_the_spread_over_seeds():
    values, errors = [], []
    for seed in range(40):
        cycles = cyclemod.decompose(wheel_switch(10, 0.3), steps=30_000, seed=seed, threads=1)
        modes, found = (
            cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles)),
            cyclemod.find_modules(cycles),
        )
        ring = tuple(f"i{k % 10}" for k in range(10, 0, -1))
        values.append([weights_by_cycle(cycles)[ring], modes.values[1], found.qbar])
        errors.append(
            [weights_by_cycle(cycles, "stderr")[ring], modes.stderr[1], found.qbar_stderr]
        )
    assert np.mean(errors, axis=0) == approx(np.std(values, axis=0, ddof=1), rel=0.3)


def test_only_a_node_halfway_between_two_modules_is_unstable():
    weights = np.pad(np.kron(np.eye(2), 1 - np.eye(4)), (0, 1))
    weights[8, [0, 4]] = weights[[0, 4], 8] = 0.01
    modules = cyclemod.find_modules(
        cyclemod.decompose(weights, steps=10**5), "cmsm", cores=[range(4), range(4, 8)]
    )
    stability = cyclemod.stability(modules, resamples=60)
    assert stability[:8].tolist() == [1] * 8
    assert 0.3 < stability[8] < 1


def test_the_bootstrap_of_counts_gives_the_binomial_error():
    # The flow through a is 1 / (1 + p), with p = 0.3 estimated from 1000 steps out of a.
    cycles = exact([("a", "a", 700), ("a", "b", 300), ("b", "a", 300)])
    found = cyclemod.find_modules(cycles, "qbar", modules=2)
    intervals = cyclemod.bootstrap(found, replicates=300).intervals
    flow = intervals.query("quantity == 'flow' and index == 0").iloc[0]
    assert flow["estimate"] == approx(1 / 1.3)
    assert flow["stderr"] == approx(np.sqrt(0.3 * 0.7 / 1000) / 1.3**2, rel=0.15)


def test_the_bootstrap_of_blocks_covers_the_truth():
    weights, hits = 3 * RING + RING.T, []
    truth = weights_by_cycle(exact(weights))
    for seed in range(20):
        cycles = observed(weights, 5000, seed)
        table = cyclemod.bootstrap(cyclemod.find_modules(cycles), replicates=20).intervals
        listed = list(weights_by_cycle(cycles))
        rows = table.query("quantity == 'cycle_weight'")[["index", "low", "high"]].to_numpy()
        hits += [low <= truth[listed[index]] <= high for index, low, high in rows]
    assert 0.88 < np.mean(hits) < 1


def test_the_bootstrap_needs_counts():
    with pytest.raises(cyclemod.InputError, match="counts"):
        cyclemod.bootstrap(cyclemod.find_modules(exact(barbell(3, 0.1))))


def test_irreversibility():
    def fired(weights):
        return sum(
            cyclemod.irreversibility(observed(weights, 3000, seed)) <= 0.05 for seed in range(40)
        )

    assert fired(RING + RING.T + np.eye(4)) <= 5
    assert fired(0.55 * RING + 0.45 * RING.T) >= 36


@pytest.mark.parametrize("seed", range(3))
def test_nulls_keep_the_degrees_and_the_weights(seed):
    before = random_digraph(seed, 40, density=0.15)
    after = rewired(cyclemod.read(before), np.random.default_rng(seed)).weights.toarray()
    assert sorted(after.ravel()) == sorted(before.ravel())
    old, new = before > 0, after > 0
    assert (old & new).sum() < 0.5 * old.sum()
    for kept in (np.diagonal, lambda e: e.sum(0), lambda e: e.sum(1), lambda e: (e & e.T).sum(0)):
        assert (kept(old) == kept(new)).all()


def test_groups_are_significant_and_one_way_clusters_are_not():
    case = generate("decoys", 0)
    found = cyclemod.find_modules(cyclemod.decompose(case.network(), steps=2 * 10**5), "q")
    passed = cyclemod.significance(found, nulls=19)["significant"].tolist()
    row = score_answer(case, {"levels": [found.labels], "seconds": 0, "significant": passed})
    assert row["decoys_reported"] > 0.5
    assert (row["groups_significant"], row["decoys_significant"]) == (1, 0)


def test_random_digraphs_seldom_have_a_significant_module():
    false = 0
    for seed in range(10):
        edges = np.random.default_rng(seed).random((20, 20)) < 0.2
        found = cyclemod.find_modules(cyclemod.decompose(edges, steps=5000), "qbar")
        false += cyclemod.significance(found, nulls=19, seed=seed)["significant"].any()
    assert false <= 2
