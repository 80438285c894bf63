"""Each measure, on an input whose figures are known, and on one where it must find fault."""

import numpy as np
import pytest
from pytest import approx
from studying import scores_of

from generators import chains, events
from measures.kinetics import hidden_chain
from measures.trial import Trial
from studies.records import Answer

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SERIES, EVENTS = {"sequence": True}, {"time": "time"}


def measured(measure, method, generate, read=None, **study):
    inputs = {"a": {"generate": generate, "read": read or {}}}
    scores = scores_of(inputs=inputs, methods=[method], measures=[measure], **study)
    assert "error" not in scores
    return scores.mean(numeric_only=True)


def test_errors_fall_with_the_root_of_the_steps_and_intervals_cover():
    wheel, seeds = {"kind": "wheel_switch", "n": 10, "p": 0.3}, {"count": 10}
    few, many = (measured("exact", "qbar", wheel, steps=[k], seeds=seeds) for k in (10**4, 10**6))
    assert 5 < few["weight_error"] / many["weight_error"] < 20
    assert many[["covers_weight", "covers_eigenvalue", "covers_qbar"]].min() >= 0.8


@pytest.mark.parametrize(("how", "is_same"), [("exact", True), ("peeling", False)])
def test_peeling_rebuilds_the_flow_and_not_the_communication(how, is_same):
    graph, sampling = {"kind": "wheel_switch", "n": 10, "p": 0.3}, {"decomposition": how}
    assert measured("flow", "q", graph, sampling=sampling)["flow_error"] < 1e-9
    assert (
        measured("decomposition", "qbar", graph, sampling=sampling)["distance"] < 1e-9
    ) == is_same


@pytest.mark.parametrize(("kind", "returning"), [("rings", 1), ("one_way", 0)])
def test_the_verdict_on_known_groups(kind, returning):
    figures = measured("verdict", "labels", {"kind": kind}, steps=[0])
    assert (figures["returning"], figures["one_way"]) == (returning, 1 - returning)


def test_all_of_a_balanced_network_circulates():
    assert measured("circulation", "auto", {"kind": "two_cycles"}, steps=[0])["circulating"] == 1


def test_bootstrap_intervals_cover_the_right_chain_and_miss_another(monkeypatch):
    how = {"kind": "biased_ring", "frames": 5000, "states": 3, "forward": 0.75}
    right = measured("bootstrap", "q", how, SERIES | {"lag": 2}, seeds={"count": 3})
    assert right["covers_cycle_weight"] > 0.8
    monkeypatch.setattr(np.linalg, "matrix_power", lambda chain, _: chain + 0.3)
    assert measured("bootstrap", "q", how, SERIES | {"lag": 2})["covers_cycle_weight"] < 0.5


@pytest.mark.parametrize(("forward", "irreversible"), [(0.5, 0), (0.7, 1)])
def test_only_a_biased_ring_is_irreversible(forward, irreversible):
    how = {"kind": "biased_ring", "frames": 3000, "states": 4, "forward": forward}
    assert measured("irreversibility", "q", how, SERIES)["irreversible"] == irreversible


def test_the_turns_of_a_driven_ring():
    read = SERIES | {"periodic": "angle", "states": 20, "delay": 0}
    figures = measured("turns", "auto", {"kind": "driven_ring", "frames": 30_000, "force": 3}, read)
    assert figures["turns_ratio"] == approx(1, abs=0.1)


def test_the_figures_of_a_hidden_chain():
    how, read = {"kind": "hidden_levels", "frames": 20_000, "levels": 2}, SERIES | {"delay": 0}
    figures = measured("hidden_chain", "auto", how, read)
    case = chains.hidden_levels(0, 20_000, 2)
    # So short a trace is itself off its chain, so take what its true levels give.
    hidden, chain = case.levels[0], case.truth["chain"]
    leaving = np.array([np.mean(hidden[1:][hidden[:-1] == level] != level) for level in (0, 1)])
    off = np.abs((1 - chain.diagonal()) / leaving - 1).max()
    assert figures["dwells_error"] == approx(off, abs=0.03)
    exact = measured("timescale", "labels", how, read | {"lag": 1})["timescale"]
    assert exact == approx(-1 / np.log(1 - leaving.sum()))
    # A peer that numbers the levels the other way round, and leaves each twice as often.
    hasty = (2 * case.truth["chain"] - np.eye(2))[::-1, ::-1]
    answer = Answer(0, 1, "peer", [1 - case.levels[0]], {}, chain=hasty)
    errors = hidden_chain(Trial(case, None, answer, {}, {}))
    assert (errors["populations_error"], errors["dwells_error"]) == approx((0, 0.5))


@pytest.mark.parametrize(("factor", "named"), [(1, 0), (6, 1)])
def test_a_changed_rate_is_named(factor, named):
    how = {"kind": "changed_rate", "frames": 10_000, "factor": factor}
    assert measured("changed_rate", "auto", how, SERIES)["named_first"] == named


def test_planted_moves_are_found_and_others_are_counted(monkeypatch):
    how, read = {"kind": "changing_sides", "events": 20, "mixing": 0.2}, EVENTS | {"period": 1}
    assert measured("moves", "auto", how, read, steps=[0])["exact_moves"] == 1
    case = events.changing_sides(0, 20, 0.2)
    case.truth["moves"].pop()
    monkeypatch.setattr(events, "changing_sides", lambda seed, **_: case)
    figures = measured("moves", "auto", how, read, steps=[0])
    assert (figures["exact_moves"], figures["false_moves"]) == (0, 1)


def test_two_draws_of_one_network_differ_in_few_cycles():
    figures = measured("redraw", "auto", {"kind": "false_module", "size": 5}, steps=[0])
    assert figures["changes_tested"] > 0
    assert figures["changes_called_real"] <= 0.05 * figures["changes_tested"]


def test_rings_are_traced_only_in_the_order_of_time():
    how = {"kind": "hidden_rings", "events": 500, "accounts": 2000}
    figures = measured("rings", "auto", how, EVENTS)
    assert (figures["rings_found"], figures["impossible_listed"]) == (1, 0)
