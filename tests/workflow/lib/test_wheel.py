import numpy as np
import pytest
from pytest import approx

from cyclemod.datasets import barbell
from paper import wheel
from paper.answers import CHAINS, GROUPS, SWITCHES, answer, run
from paper.examples import exact


def test_the_threshold_rises_towards_the_papers_value():
    table = wheel.limit([10, 20, 40, 80, 160])
    assert table["p"].tolist() == [0.5874, 0.6088, 0.6186, 0.6232, 0.6255]


def test_the_searches_leave_the_rings_where_the_drawn_curves_cross():
    points = wheel.switch_points(10).set_index("criterion")["p"]
    curves = wheel.curves(10, 13)
    for name, variant, known in (("qbar", "Q̄-max, m = 2", 0.5874), ("q", "Q-max, m = 2", 0.5)):
        deficit = curves[f"{name}_switches_with_rings"] - curves[f"{name}_rings"]
        assert points[variant] == known
        assert np.interp(0, deficit, curves["p"]) == approx(known, abs=2e-3)
    assert np.isnan(points["Q-max"])


@pytest.mark.parametrize("guess", [np.nan, 0.001, 0.2, 0.4321, 0.8])
def test_a_guess_does_not_move_a_switch_point(guess):
    assert wheel.switch_point(lambda p: p < 0.4321, guess) == 0.4321


def test_phases_bracket_the_switch_point_closely():
    phases = wheel.phases(10, 13)
    held = phases[phases["method"] == "Q̄-max, m = 2"].groupby("answer")["p"]
    last, first = held.max()[GROUPS], held.min()[SWITCHES]
    assert last < 0.5874 < first < last + 0.04
    assert set(phases.loc[phases["method"] == "Q-max", "answer"]) == {CHAINS}


def test_chains_are_told_from_the_switches_that_they_leave_whole():
    assert answer(run(exact(barbell(8, 0.1)), "Q-max")) == CHAINS
    answers = [answer(wheel.wheel_modules(10, 0.7, name)) for name in ("Q-max", "CMSM", "Q̄-max")]
    assert answers == [CHAINS, SWITCHES, SWITCHES]
