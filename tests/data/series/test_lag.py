import numpy as np
import pytest
from oracles import hopping_ring, markov_chain
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod._utils.messages import collected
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


def test_a_markov_chain_keeps_lag_one_and_glitches_lengthen_it():
    states = markov_chain(hopping_ring(4, 0.002, 0.002), 60_000)
    assert cyclemod.read_sequence(states, lag="auto").lag == 1
    is_glitch = np.random.default_rng(1).random(len(states)) < 0.02
    noisy = np.where(is_glitch, (states + 1) % 4, states)
    result = analysed(noisy, lag="auto")
    assert result.summary["kinetics"]["lag"] >= 16
    assert adjusted_mutual_info_score(states, result.frames["module"]) > 0.98
    assert "Pass --lag auto" in warnings_of(noisy)
    assert "--loops drop" not in warnings_of(noisy)


def test_heavy_noise_lengthens_the_lag_and_is_smoothed_away():
    """A sixth of the frames show the other level, so the frames alone are right 5 times in 6."""
    rng = np.random.default_rng(2)
    hidden = np.cumsum(rng.random(40_000) < 0.005) % 2
    seen = hidden + rng.normal(0, 0.5, len(hidden))
    result = analysed(seen, lag="auto", delay="auto")
    assert result.summary["kinetics"]["lag"] >= 8
    is_equal = result.frames["module"] == hidden
    assert max(is_equal.mean(), 1 - is_equal.mean()) > 0.97


def test_an_array_of_measurements_needs_no_more_than_the_automatic_flags(tmp_path):
    values = two_centres(3000, switching=0.003)[["x", "y"]].to_numpy()
    np.save(tmp_path / "values.npy", values)
    expected = cyclemod.read_sequence(values, states="auto", delay="auto").frames
    for data in (values, tmp_path / "values.npy"):
        assert (cyclemod.read_sequence(data, delay="auto").frames == expected).all()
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
    assert "Pass --delay auto" in warnings_of(values, states=20)
    result = analysed(values, delay="auto")
    assert 4 * result.summary["kinetics"]["delay"] == pytest.approx(80 / 4, abs=5)
    turns = result.cycles.query("length > 3")
    assert (turns["net"] * turns["length"]).sum() > 0.5  # Most steps go round one way.
    assert "--delay" not in warnings_of(oscillator(80, 0.02), states=20)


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
