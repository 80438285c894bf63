import numpy as np
import pytest
from oracles import (
    erased_counts,
    network_of,
    random_digraph,
    weights_by_cycle,
)
from pytest import approx

import cyclemod
from cyclemod.cycles.erasure import simulate


@pytest.mark.parametrize("seed", range(5))
def test_one_trajectory_gives_the_counts_of_plain_loop_erasure(seed):
    network = network_of(random_digraph(seed, 12))
    path = np.concatenate(list(simulate(network, 40_000, seed))).tolist()
    counts = erased_counts(path)
    closed = sum(len(cycle) * count for cycle, count in counts.items())
    cycles = cyclemod.decompose(network, method="trajectory", steps=40_000, seed=seed)
    assert weights_by_cycle(cycles) == approx({c: count / closed for c, count in counts.items()})
    assert cycles.unfinished == approx(1 - closed / 40_000, abs=1e-12)


@pytest.mark.parametrize("loops", ["keep", "drop"])
def test_cycles_are_those_of_plain_erasure(loops):
    runs = [np.random.default_rng(seed).integers(5, size=300).tolist() for seed in range(3)]
    counts = sum(map(erased_counts, runs), start=erased_counts([]))
    steps = 3 * 299
    if loops == "drop":
        steps -= sum(counts.pop((state,)) for state in range(5))
    closed = sum(len(cycle) * count for cycle, count in counts.items())
    cycles = cyclemod.decompose(cyclemod.read_sequence(runs, loops=loops))
    assert weights_by_cycle(cycles) == approx({cycle: n / closed for cycle, n in counts.items()})
    assert cycles.unfinished == approx(1 - closed / steps)
