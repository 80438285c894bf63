from dataclasses import replace

import numpy as np
import pytest
from oracles import RING, observed

import cyclemod
from cyclemod._utils.messages import collected


def test_irreversibility():
    def fired(weights):
        return sum(
            cyclemod.irreversibility(observed(weights, 3000, seed)) <= 0.05 for seed in range(40)
        )

    assert fired(RING + RING.T + np.eye(4)) <= 5
    assert fired(0.55 * RING + 0.45 * RING.T) >= 36


@pytest.mark.parametrize("lag", [5, 12])
def test_irreversibility_at_a_lag(lag):
    def fires(forwards, seed):
        moves = np.random.default_rng(seed).choice(
            [0, 1, -1], 6000, p=[0.9, 0.1 * forwards, 0.1 * (1 - forwards)]
        )
        frames = cyclemod.read_sequence(moves.cumsum() % 4, lag=lag)
        return cyclemod.irreversibility(cyclemod.decompose(frames)) <= 0.05

    assert sum(fires(0.5, seed) for seed in range(15)) <= 3
    assert all(fires(0.7, seed) for seed in range(3))


@pytest.mark.parametrize(("lag", "old"), [(1, True), (2, True), (2, False)])
def test_saved_blocks_that_were_cut_by_strand_are_warned_of(tmp_path, lag, old):
    cycles = cyclemod.decompose(cyclemod.read_sequence(list("abc" * 100), lag=lag))
    if old:
        notes = (f"Frames: 300; trajectories: 1; gaps: 0; lag: {lag}.",)
        cycles = replace(cycles, network=replace(cycles.network, notes=notes, origin=None))
    cyclemod.save_cycles(cycles, tmp_path / "cycles.npz")
    with collected() as messages:
        cyclemod.save_cycles(cyclemod.load_cycles(tmp_path / "cycles.npz"), tmp_path / "again.npz")
    with collected() as again:
        assert cyclemod.load_cycles(tmp_path / "again.npz").network.origin.lag == lag
    assert again.warnings == messages.warnings
    assert any("a lag of 2" in said for said in messages.warnings) == (old and lag > 1)


def test_cycles_that_were_saved_without_a_verdict_get_one():
    def p_value(weights):
        cycles = observed(weights, 3000, 0)
        origin = replace(cycles.network.origin, arrow=None)
        return cyclemod.irreversibility(
            replace(cycles, network=replace(cycles.network, origin=origin))
        )

    assert p_value(0.6 * RING + 0.4 * RING.T) < 0.01 < 0.05 < p_value(RING + RING.T)
