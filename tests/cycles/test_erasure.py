from collections import Counter
from itertools import pairwise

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


def counts_by_block(runs, lag, loops):
    """Erase frame by frame, and count each cycle in the 32nd of the steps in which it closes."""
    closed = []
    for run in runs:
        chains = [[] for _ in range(lag)]
        for frame, state in enumerate(run):
            chain = chains[frame % lag]
            if state is None:
                chain.clear()
            elif not chain:
                chain.append(state)
            elif state not in chain:
                closed.append(None)
                chain.append(state)
            elif state != chain[-1] or loops == "keep":
                closed.append(frozenset(chain[chain.index(state) :]))
                del chain[chain.index(state) + 1 :]
    ends = np.linspace(0, len(closed), 33).astype(int)
    return [Counter(filter(None, closed[first:last])) for first, last in pairwise(ends)]


@pytest.mark.parametrize("loops", ["keep", "drop"])
@pytest.mark.parametrize("lag", [1, 2, 7, 50])
def test_blocks_are_stretches_of_frames(lag, loops, monkeypatch):
    monkeypatch.setattr("cyclemod.data.series.trajectories.CHUNK", 17)
    rng = np.random.default_rng(lag)
    choices = [0, 1, 2, 3] * 5 + [None]
    runs = [rng.choice(choices, size).tolist() for size in (400, 3, 60, 1, 500)]
    cycles = cyclemod.decompose(cyclemod.read_sequence(runs, lag=lag, loops=loops))
    expected = counts_by_block(runs, lag, loops)
    closed = sum(len(nodes) * count for block in expected for nodes, count in block.items())
    for weights, counts in zip(cycles.batches.toarray(), expected, strict=True):
        found = Counter()
        for cycle in np.flatnonzero(weights):
            found[frozenset(cycles.path(cycle))] += weights[cycle] * closed / 32
        assert found == approx(counts)
