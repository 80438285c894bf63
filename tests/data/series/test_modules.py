import numpy as np
import pytest
from oracles import hopping_ring, markov_chain
from scipy.signal import lfilter
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.data.series.modules import choice
from cyclemod.datasets import driven_ring
from cyclemod.datasets.series import two_centres


def analysed(data, **options):
    with collected():
        return cyclemod.analyse(data, sequence=True, **{"method": "auto"} | options)


def warnings_of(data, **options):
    return " ".join(analysed(data, **options).summary["warnings"])


def oscillator(period, noise=0.1, frames=10_000):
    rng = np.random.default_rng(0)
    phase = np.cumsum(rng.normal(2 * np.pi / period, 0.2 / period**0.5, frames))
    return np.column_stack([np.cos(phase), np.sin(phase)]) + rng.normal(0, noise, (frames, 2))


@pytest.mark.parametrize("wells", [3, 6])
def test_the_wells_of_a_ring_are_its_modules(wells):
    ring = driven_ring(40_000, wells=wells)
    result = analysed(ring, periodic="angle", states=36, lag="auto", delay="auto")
    truth = np.round(ring["turns"] * wells) % wells
    assert len(result.modules) == wells
    assert adjusted_mutual_info_score(truth.astype(int), result.frames["module"]) > 0.85
    assert result.summary["kinetics"]["delay"] == 0
    bottoms = [float(name.removeprefix("angle ≈ ")) for name in result.modules["name"]]
    assert np.cos(wells * np.array(bottoms)).min() > 0.8


def test_a_markov_chain_keeps_lag_one_and_its_glitches_are_no_visits():
    states = markov_chain(hopping_ring(4, 0.002, 0.002), 60_000)
    assert cyclemod.read_sequence(states, lag="auto").lag == 1
    is_glitch = np.random.default_rng(1).random(len(states)) < 0.02
    noisy = np.where(is_glitch, (states + 1) % 4, states)
    result = analysed(noisy)
    assert adjusted_mutual_info_score(states, result.frames["module"]) > 0.99
    assert result.transitions["rate"].sum() / 4 == pytest.approx(0.004, rel=0.15)
    assert "--loops drop" not in " ".join(result.summary["warnings"])
    assert analysed(noisy, min_stay=1).transitions["rate"].sum() / 4 > 0.04


def test_heavy_noise_is_smoothed_away():
    """A sixth of the frames show the other level, so the frames alone are right 5 times in 6."""
    rng = np.random.default_rng(2)
    hidden = np.cumsum(rng.random(40_000) < 0.005) % 2
    seen = hidden + rng.normal(0, 0.5, len(hidden))
    result = analysed(seen)
    is_equal = result.frames["module"] == hidden
    assert max(is_equal.mean(), 1 - is_equal.mean()) > 0.99


def test_an_array_of_measurements_needs_no_flag(tmp_path):
    values = two_centres(3000, switching=0.003)[["x", "y"]].to_numpy()
    np.save(tmp_path / "values.npy", values)
    expected = cyclemod.read_sequence(values, states="auto", delay="auto").frames
    for data in (values, tmp_path / "values.npy"):
        assert (cyclemod.read_sequence(data).frames == expected).all()
    with pytest.raises(cyclemod.InputError, match="`column` for a column of states"):
        cyclemod.read_sequence(values.round(), delay="auto")


def test_the_chosen_lag_gives_what_that_lag_gives():
    ring = driven_ring(20_000)["angle"]
    chosen = analysed(ring, states=20, lag="auto")
    given = analysed(ring, states=20, lag=chosen.summary["kinetics"]["lag"])
    assert chosen.frames.equals(given.frames)
    assert chosen.transitions.equals(given.transitions)


@pytest.mark.parametrize("period", [12, 40, 300])
def test_a_limit_cycle_is_one_module(period):
    result = analysed(oscillator(period, 0.05), states=30, lag="auto", method="all")
    assert result.nodes["module"].nunique() == 1
    said = " ".join(result.summary["warnings"])
    assert "round and round one cycle" in said
    assert "into arcs" in said


def test_two_limit_cycles_are_two_modules():
    series = two_centres(20_000, seed=2)
    result = analysed(series, column=["x", "y"], lag="auto", delay="auto")
    assert adjusted_mutual_info_score(series["centre"], result.frames["module"]) > 0.9


def test_independent_frames_have_no_modules():
    result = analysed(np.random.default_rng(0).integers(0, 60, 800), lag="auto")
    assert result.nodes["module"].nunique() == 1
    assert not result.summary["methods"]["auto"]["has_modules"]


def test_a_delay_opens_an_oscillator_that_is_seen_from_one_side():
    values = oscillator(80)[:, 0]
    result = analysed(values)
    assert 4 * result.summary["kinetics"]["delay"] == pytest.approx(80 / 4, abs=5)
    turns = result.cycles.query("length > 3")
    assert (turns["net"] * turns["length"]).sum() > 0.5  # Most steps go round one way.
    assert analysed(oscillator(80, 0.02), states=20).summary["kinetics"]["delay"] == 0


def test_an_angle_is_noticed_and_its_period_does_not_matter():
    angles = driven_ring(20_000, force=4)["angle"].rename("phi")
    assert "--periodic" in warnings_of(angles, states=12)
    frames = cyclemod.read_sequence(angles.to_frame(), periodic="phi", states=12).frames
    degrees = np.degrees(angles).to_frame()
    assert (cyclemod.read_sequence(degrees, periodic="phi:360", states=12).frames == frames).all()
    with pytest.warns(UserWarning, match="taken as degrees"):
        assert (cyclemod.read_sequence(degrees, periodic="phi", states=12).frames == frames).all()
    assert set(frames[angles < 0.02]) & set(frames[angles > 2 * np.pi - 0.02])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"periodic": "y", "column": "angle"}, "not among the columns"),
        ({"periodic": "angle:-1"}, "positive period"),
        ({"dt": "soon"}, "positive time"),
        ({"dt": 0}, "positive time"),
        ({"lag": "best"}, "lag must be"),
    ],
)
def test_bad_options_name_their_cause(options, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        cyclemod.read_sequence(driven_ring(100), **options)


def test_saved_cycles_keep_the_windows(run, file):
    path = file(driven_ring(20_000).to_csv(index=False))
    first = run(path, "--sequence", "--column", "angle", "--states", 30, "--method", "auto")
    again = run(first.folder / "cycles.npz", "--method", "auto", out="again")
    assert again.nodes["module"].equals(first.nodes["module"])


def test_the_modules_of_the_states_depend_on_neither_the_lag_nor_the_loops():
    """Every rotation of the cuts is as good on this ring, so the least nudge would move them."""
    states = np.tile(np.repeat(np.arange(24), 5), 20)
    settings = [{}, {"lag": 7}, {"loops": "drop"}]
    first, *others = (analysed(states, modules=4, **own).nodes["module"] for own in settings)
    assert all(first.equals(other) for other in others)


def one_well(time, frames, rng):
    """Return an Ornstein–Uhlenbeck process of unit variance."""
    kept = np.exp(-1 / time)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], rng.normal(size=frames + 1000))[1000:]


@pytest.mark.parametrize(("time", "noise"), [(0.1, 0), (10, 0), (60, 0.5)])
def test_one_well_is_one_module(time, noise):
    rng = np.random.default_rng(3)
    result = analysed(one_well(time, 12_000, rng) + noise * rng.normal(size=12_000))
    assert len(result.modules) == 1
    assert result.summary["kinetics"]["turns"] is None
    assert result.summary["kinetics"]["drifting"] == []


def test_a_walk_along_given_states_is_one_module():
    states = (4 * one_well(30, 30_000, np.random.default_rng(4))).round().astype(int) + 20
    assert len(analysed(states).modules) == 1


def test_the_top_of_a_barrier_is_no_module():
    ring = driven_ring(60_000, wells=3, barrier=6, force=6, dt=0.005, seed=2)
    assert len(analysed(ring, periodic="angle", delay=0).modules) == 3


def gaits(regimes, periods):
    phase = np.cumsum(2 * np.pi / np.array(periods)[regimes])
    return np.sin(phase) + np.random.default_rng(5).normal(0, 0.1, len(phase)), phase[
        -1
    ] / 2 / np.pi


@pytest.mark.parametrize(
    "regimes", [np.arange(9000) // 600 % 2, markov_chain(hopping_ring(3, 8e-4, 8e-4), 9000, 1)]
)
def test_gaits_with_the_same_values_are_modules_even_by_the_clock(regimes):
    values, turns = gaits(regimes, [33, 20, 11])
    result = analysed(values)
    assert adjusted_mutual_info_score(regimes, result.frames["module"]) > 0.85
    assert result.summary["kinetics"]["description"] != "its values alone"
    assert result.summary["kinetics"]["turns"] == pytest.approx(turns, rel=0.05)


@pytest.mark.parametrize("option", [{"window": 64}, {"delay": 4}])
def test_a_given_description_carries_through_gaps_and_is_saved(option, tmp_path):
    regimes = np.arange(6000) // 1000 % 2
    values = gaits(regimes, [33, 20])[0]
    values[np.random.default_rng(6).random(6000) < 0.05] = np.nan
    result = analysed(values, **option)
    assert adjusted_mutual_info_score(regimes, result.frames["module"]) > 0.8
    result.write(tmp_path)
    assert cyclemod.predict(tmp_path, values).equals(result.frames)


def test_recordings_of_one_gait_each_are_told_apart():
    runs = [gaits(np.zeros(1500, int), [period])[0] for period in (33, 20, 33, 20)]
    frames = analysed(runs).frames
    assert adjusted_mutual_info_score(np.arange(6000) // 1500 % 2, frames["module"]) > 0.95


def test_a_drifting_baseline_is_named_and_taken_out():
    rng, levels = np.random.default_rng(7), markov_chain(hopping_ring(2, 0.02, 0), 12_000)
    steady = 5 * levels + rng.normal(size=len(levels))
    result = analysed(steady + np.linspace(0, 12, len(levels)))
    assert adjusted_mutual_info_score(levels, result.frames["module"]) > 0.9
    assert "baseline drifts" in " ".join(result.summary["warnings"])
    assert "drift" not in warnings_of(steady)


def test_a_step_is_no_drift_and_a_wandering_value_is_one():
    rng, steps = np.random.default_rng(8), np.arange(6000) // 2000
    result = analysed(4 * steps + rng.normal(size=6000))
    assert (len(result.modules), result.summary["kinetics"]["drifting"]) == (3, [])
    assert "drift" in warnings_of(np.sin(np.arange(6000) / 700) + rng.normal(size=6000))


def test_a_series_beyond_the_searched_frames_is_decoded_whole(monkeypatch):
    monkeypatch.setattr(choice, "_SEARCHED", 2**13)
    levels = markov_chain(hopping_ring(3, 0.02, 0.01), 40_000)
    result = analysed(5 * levels + np.random.default_rng(9).normal(size=len(levels)))
    assert adjusted_mutual_info_score(levels, result.frames["module"]) > 0.98
    assert result.transitions["count"].sum() == pytest.approx(len(levels), abs=6)
