import numpy as np
import pytest
from oracles import hopping_ring, markov_chain
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected


def kinetics(data, **options):
    with collected():
        return cyclemod.analyse(data, sequence=True, method="auto", **options).summary["kinetics"]


@pytest.mark.parametrize("columns", [1, 2])
def test_a_noisy_oscillator_gives_its_turns_and_its_period(columns):
    rng = np.random.default_rng(0)
    phase = np.cumsum(rng.normal(2 * np.pi / 40, 0.08, 8000))
    values = np.column_stack([np.cos(phase), np.sin(phase)]) + rng.normal(0, 0.25, (8000, 2))
    found, turns = kinetics(values[:, :columns], dt="0.5s"), phase[-1] / (2 * np.pi)
    assert (found["turns"], found["period"]) == approx((turns, 4000 / turns), rel=0.02)


def test_a_cycle_of_given_states_winds_however_it_skips():
    steps = np.random.default_rng(1).choice([-1, 0, 1, 2, 3], 20_000).cumsum()
    assert kinetics(steps % 30)["turns"] == approx(steps[-1] / 30, abs=2)


@pytest.mark.parametrize("missing", [0, 0.05])
def test_a_ring_of_noisy_levels_keeps_its_turns_through_gaps(missing):
    rng, levels = np.random.default_rng(2), markov_chain(hopping_ring(3, 0.02, 0.004), 19_000)
    values = 4 * levels + rng.normal(size=len(levels))
    found = kinetics(np.where(rng.random(len(values)) < missing, np.nan, values))
    turns = ((np.diff(levels) + 1) % 3 - 1).sum() / 3
    assert [found["turns"], found["circulation"][0]["net_turns"]] == approx([turns] * 2, rel=0.05)
    assert found["circulation"][0]["affinity"] == approx(3 * np.log(5), rel=0.15)


def test_a_reversible_ring_has_no_turns():
    found = kinetics(markov_chain(hopping_ring(4, 0.02, 0.02), 30_000))
    assert (found["turns"], found["period"]) == (None, None)
