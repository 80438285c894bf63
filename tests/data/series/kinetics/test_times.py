import numpy as np
import pytest
from oracles import markov_chain
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected

LINE = np.array([[0.98, 0.02, 0], [0.02, 0.96, 0.02], [0, 0.02, 0.98]])


def timed(data, hidden):
    """Return the summary and the tables of times, with the modules numbered as in `hidden`."""
    with collected():
        result = cyclemod.analyse(data, sequence=True, method="auto")
    found = result.frames.assign(hidden=hidden).groupby("module")["hidden"].median().astype(int)
    assert sorted(found) == sorted(set(hidden))
    tables = result.analysis.account.tables()
    dwell, passage = tables["dwell_times"], tables["passage_times"]
    ends = [passage[end].map(found) for end in ("source", "target")]
    dwell = dwell.set_index(dwell["module"].map(found)).sort_index()
    return result.summary["kinetics"], dwell, passage.set_index(ends)


def test_a_stay_that_is_cut_short_counts_for_as_long_as_it_was_seen(run, file):
    states = "ab" * 50 + "cd" * 10 + "ab" * 5 + "cd" * 20 + "ab" * 15 + "cd" * 3
    result = run(file("\n".join(states)), "--sequence", "--method", "qbar", "--modules", 2)
    assert result.nodes["qbar"].to_dict() == {"a": 0, "b": 0, "c": 1, "d": 1}
    dwell = result.table("dwell_times")[["stays", "mean", "longest"]]
    assert dwell.to_numpy() == approx(np.array([[3, 140 / 3, 100], [2, 65 / 2, 40]]))
    passages = result.table("passage_times")[["source", "target", "passages", "mean"]]
    assert passages.to_numpy() == approx(np.array([[0, 1, 3, 140 / 3], [1, 0, 2, 65 / 2]]))


def test_brief_visits_to_a_rare_level_are_kept():
    hidden = markov_chain(np.array([[0.998, 0.002], [0.02, 0.98]]), 30_000)
    dwell = timed(10 * hidden + np.random.default_rng(0).normal(size=len(hidden)), hidden)[1]
    visits = np.count_nonzero(np.diff(hidden) < 0)
    assert dwell.loc[1, ["stays", "mean"]].tolist() == approx(
        [visits, hidden.sum() / visits], rel=0.05
    )


@pytest.mark.parametrize("noise", [0, 0.2])
def test_runs_may_be_shorter_than_the_times(noise):
    rng = np.random.default_rng(0)
    runs = markov_chain(LINE, 2400 * 30).reshape(-1, 30)[rng.permutation(2400)]
    _, dwell, passage = timed(list(runs + rng.normal(0, noise, runs.shape)), runs.ravel())
    assert dwell["mean"].tolist() == approx([50, 25, 50], rel=0.1)
    assert passage.loc[(0, 2), "mean"] == approx(150, rel=0.1)
    assert passage.loc[(0, 2), "low"] < 150 < passage.loc[(0, 2), "high"]


@pytest.mark.parametrize("noise", [0, 0.25])
def test_missing_frames_change_no_time(noise):
    rng, hidden = np.random.default_rng(1), markov_chain(LINE, 30_000)
    seen = hidden + rng.normal(0, noise, len(hidden))
    broken = np.where(rng.random(len(seen)) < 0.1, np.nan, seen)
    assert timed(broken, hidden)[1]["mean"].tolist() == approx(
        timed(seen, hidden)[1]["mean"].tolist(), rel=0.03
    )


def test_intervals_cover_the_hidden_chain_at_three_sigma():
    """Two rare levels lie side by side, which modularity alone would join."""
    shares, covered = np.array([0.8, 0.06, 0.06, 0.08]), []
    chances = 0.95 * np.eye(4) + 0.05 * shares
    truth = 1 / (1 - chances.diagonal())
    for seed in range(10):
        hidden = markov_chain(chances, 30_000, seed)
        dwell = timed(
            3 * hidden + np.random.default_rng(seed + 99).normal(size=len(hidden)), hidden
        )[1]
        covered += list((dwell["low"] < truth) & (truth < dwell["high"]))
        assert (dwell["high"] < 2 * dwell["low"]).all()
    assert np.mean(covered) >= 0.85
