import numpy as np
import pytest
from deeptime.markov import TransitionCountEstimator
from deeptime.markov.msm import MaximumLikelihoodMSM
from oracles import hopping_ring, markov_chain
from pytest import approx

import cyclemod
from cyclemod.data.series.kinetics.markov import MarkovModel

CHANCES = np.array([[0.98, 0.015, 0.005], [0.01, 0.96, 0.03], [0.04, 0, 0.96]])


def model_of(states, lag=1):
    return MarkovModel(cyclemod.read_sequence(states, lag=lag))


@pytest.mark.filterwarnings("ignore:Using eigenvalues with non-zero imaginary part")
def test_it_is_deeptimes_model():
    runs = [markov_chain(CHANCES, 5000, seed) for seed in range(3)]
    counts = TransitionCountEstimator(7, "sliding").fit_fetch(runs)
    theirs, ours = MaximumLikelihoodMSM(reversible=False).fit_fetch(counts), model_of(runs, 7)
    assert ours.transitions["probability"].tolist() == approx(theirs.transition_matrix.ravel())
    assert ours.time_scales(7)["timescale"].tolist() == approx(theirs.timescales())


@pytest.mark.parametrize("lag", [1, 10])
def test_intervals_cover_the_truth_and_a_markov_chain_passes(lag):
    models = [model_of(markov_chain(CHANCES, 20_000, seed), lag) for seed in range(30)]
    truth = np.linalg.matrix_power(CHANCES, lag).ravel()
    covered = [
        (own.transitions["low"] <= truth) & (truth <= own.transitions["high"]) for own in models
    ]
    assert 0.9 < np.mean(covered) < 0.995
    slowest = -1 / np.log(np.sort(abs(np.linalg.eigvals(CHANCES)))[-2])
    times = [own.time_scales(lag).iloc[0] for own in models]
    assert sum(own["low"] < slowest < own["high"] for own in times) >= 25
    assert [own.verdict for own in models].count("passed") >= 28


def test_hidden_memory_fails_the_test():
    """One of the two visible states is a quick one and a trap together."""
    hidden = np.array([[0.9, 0.1, 0], [0.2, 0.79, 0.01], [0, 0.003, 0.997]])
    assert model_of(markov_chain(hidden, 100_000).clip(0, 1)).verdict == "failed"
    assert model_of(np.repeat([0, 1, 2], 500)).verdict == "undecided"


def test_populations_count_frames_and_times_take_the_unit(run, file):
    """Module 0 rests long in its states and module 1 keeps moving, so only 1 has much flow."""
    text = "\n".join(("a" * 30 + "b" * 30) * 5 + "xyz" * 40 + "x" * 80 for _ in range(20))
    path = file("state\n" + "\n".join(text.replace("\n", "")) + "\n")
    options = ["--sequence", "--header", "--loops", "drop", "--method", "auto", "--modules", 2]
    plain, timed = run(path, *options), run(path, *options, "--dt", "0.5ms", out="timed")
    modules = plain.table("modules")
    assert modules["population"].tolist() == approx([0.6, 0.4])
    assert modules["flow"][0] < 0.1
    assert plain.nodes["population"]["a"] == approx(0.3)
    dwell = np.array([6000 / 20, 3999 / 19])  # The last stay is not seen to end.
    assert plain.table("dwell_times")["mean"].tolist() == approx(dwell, rel=1e-4)
    assert timed.table("dwell_times")["mean"].tolist() == approx(dwell / 2, rel=1e-4)
    slowest = [own.summary["kinetics"]["timescales"][0] for own in (plain, timed)]
    assert slowest == approx([120, 60], rel=0.04)
    assert timed.summary["entropy_production_rate"]["unit"] == "nats per ms"


def test_too_many_modules_get_no_model_but_all_files(run, file):
    states = markov_chain(hopping_ring(60, 0.02, 0.02), 50_000)
    result = run(
        file("\n".join(map(str, states))), "--sequence", "--method", "auto", "--modules", 55
    )
    assert "no Markov model" in result.message
    assert result.table("transitions").empty
