import numpy as np
import pytest
from oracles import hopping_ring, markov_chain
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.datasets import driven_ring


def analysed(data, **options):
    with collected():
        return cyclemod.analyse(data, sequence=True, method="auto", **{"lag": "auto"} | options)


def rate(data, **options):
    return analysed(data, **options).summary["entropy_production_rate"]


def test_a_hopping_ring_gives_its_closed_form():
    found = rate(markov_chain(hopping_ring(5, 0.06, 0.02), 100_000), dt=0.1)
    truth = (0.06 - 0.02) * np.log(3) / 0.1
    assert found["lower"] < truth < found["upper"] < 1.3 * found["lower"]


def test_a_driven_particle_gives_its_turns_and_its_heat():
    ring = driven_ring(150_000, wells=5, barrier=3, force=2)
    result, turns = analysed(ring, periodic="angle", states=40), ring["turns"].iloc[-1]
    cycle = result.module_cycles.nlargest(1, "net").iloc[0]
    assert (cycle["length"], cycle["net"] * len(ring)) == approx((5, turns), abs=1.01)
    assert result.summary["kinetics"]["circulation"][0]["net_turns"] == approx(turns, abs=1.01)
    assert cycle["affinity"] == approx(2 * np.pi * 2, rel=0.15)
    heat = result.summary["entropy_production_rate"]["estimate"] * len(ring)
    assert 0.7 < heat / (2 * np.pi * 2 * turns) < 1.1


def test_a_few_one_way_steps_leave_it_finite_and_insignificant():
    states = markov_chain(hopping_ring(12, 0.05, 0.05), 40_000)
    states[np.random.default_rng(0).choice(len(states), 13)] += 12 + np.arange(13) * 12
    summary = analysed(states).summary
    assert summary["entropy_production_rate"]["lower"] == 0
    assert 0 < summary["entropy_production_rate"]["upper"] < 1e-3
    assert summary["kinetics"]["circulation"] == []


@pytest.mark.parametrize("lag", [1, 20])
def test_a_ring_without_a_force_shows_none(lag):
    rings = (driven_ring(10_000, barrier=2, force=0, seed=seed)["angle"] for seed in range(8))
    assert [rate(ring, states=20, lag=lag)["lower"] for ring in rings] == [0] * 8


def test_delayed_states_show_an_arrow_of_time_only_where_there_is_one():
    rng = np.random.default_rng(0)
    phase = np.cumsum(rng.normal(2 * np.pi / 40, 0.05, 20_000))
    noise = rng.normal(0, 0.1, len(phase))
    assert rate(np.sin(phase) + noise, states=30, delay=3)["lower"] == 0
    sawtooth = np.sin(phase) + 0.5 * np.sin(2 * phase)
    assert rate(sawtooth + noise, states=30, delay=3)["lower"] > 0.01


@pytest.mark.parametrize("forwards", [0.01, 0.012, 0.014, 0.03])
def test_the_p_value_the_interval_and_the_words_agree(forwards):
    for seed in range(3):
        levels = markov_chain(hopping_ring(3, forwards, 0.01), 15_000, seed)
        result = analysed(5 * levels + np.random.default_rng(seed).normal(size=len(levels)))
        summary, p_value = result.summary, result.summary["irreversibility_p_value"]
        is_doubted = any("cannot be told from a reversible" in own for own in summary["warnings"])
        said = [p_value < 0.05, summary["entropy_production_rate"]["lower"] > 0, not is_doubted]
        assert said == [summary["kinetics"]["irreversible"]] * 3
        assert cyclemod.irreversibility(result.analysis.cycles) == p_value
        assert said[0] or forwards < 0.03


@pytest.mark.parametrize("noise", [0, 0.2])
@pytest.mark.parametrize(("forwards", "is_driven"), [(0.02, False), (0.06, True)])
def test_a_relaxation_is_named_and_produces_no_entropy(forwards, is_driven, noise):
    chances, rng = hopping_ring(3, forwards, 0.02), np.random.default_rng(0)
    runs = [markov_chain(chances, 20, seed) + rng.normal(0, noise, 20) for seed in range(600)]
    summary = analysed(runs).summary
    assert (summary["kinetics"]["relaxes"], summary["kinetics"]["irreversible"]) == (
        True,
        is_driven,
    )
    assert any("relaxation" in own for own in summary["warnings"])
    steady = [(run + seed) % 3 for seed, run in enumerate(runs)]
    assert not analysed(list(np.round(steady).astype(int) % 3)).summary["kinetics"]["relaxes"]
