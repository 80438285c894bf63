import numpy as np
import pytest
from oracles import RING, exact, observed, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell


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
