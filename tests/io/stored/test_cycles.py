import json

import numpy as np
import pandas as pd
import pytest
from conftest import STORED, TRIANGLES
from oracles import exact, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.datasets import barbell


def test_saved_cycles_need_no_new_sample(run, file):
    first = run(file(TRIANGLES), "--steps", 10**4, "--seed", 5)
    again = run(first.folder / "cycles.npz", "--seed", 5, out="again")
    assert again.contents() == first.contents()
    assert run(first.folder / "cycles.npz", "--method", "q", "--modules", 3).nodes["q"].max() == 2
    assert (
        "does not apply to saved cycles" in run(first.folder / "cycles.npz", "--steps", 9).message
    )


def test_format_version_1_opens_whole():
    """The file holds Barbell(3, 10⁻⁶) after 10⁴ steps with seed 1."""
    cycles = cyclemod.load_cycles(STORED / "cycles-v1.npz")
    expected = {("l0", "l1", "l2"): 1 / 6, ("r0", "r1", "r2"): 1 / 6, ("l0", "r0"): 1e-6 / 6}
    assert weights_by_cycle(cycles) == approx(expected, rel=1e-5, abs=0)
    assert (cycles.source, cycles.steps, cycles.seed, cycles.network.weights.nnz) == (
        "sample",
        10**4,
        1,
        8,
    )
    # The weights are off by about the bridge's 10⁻⁶, which the stored errors must cover.
    exact_ring = 1 / (2 * (3 + 1e-6))
    truth = np.where(cycles.lengths == 3, exact_ring, 1e-6 * exact_ring)
    assert (abs(cycles.weights - truth) <= cycles.stderr).all()
    assert (cycles.stderr < 1e-5 * truth).all()


def test_a_newer_or_damaged_file_of_cycles_is_named(tmp_path):
    arrays = dict(np.load(STORED / "cycles-v1.npz"))
    newer = np.frombuffer(b'{"version": 99}', np.uint8)
    for change, message in (
        ({"cyclemod": newer}, "newer"),
        ({"nodes": arrays["nodes"] + 9}, "damaged"),
        ({"weights": arrays["weights"] * np.nan}, "damaged"),
        ({"network_data": -arrays["network_data"]}, "damaged"),
        ({"starts": arrays["starts"] + 1}, "damaged"),
    ):
        np.savez(tmp_path / "cycles.npz", **arrays | change)
        with pytest.raises(cyclemod.InputError, match=message):
            cyclemod.load_cycles(tmp_path / "cycles.npz")


def test_a_cycle_across_components_is_damage(tmp_path):
    path = tmp_path / "cycles.npz"
    cyclemod.save_cycles(exact([("a", "b"), ("b", "a"), ("x", "y"), ("y", "x")]), path)
    arrays = dict(np.load(path))
    np.savez(path, **arrays | {"nodes": np.array([0, 2, 1, 3], np.int32)})
    with pytest.raises(cyclemod.InputError, match="damaged"):
        cyclemod.load_cycles(path)


@pytest.mark.parametrize("kind", ["weights", "rates", "flows"])
def test_saving_keeps_the_unit_and_the_errors(tmp_path, kind):
    network = cyclemod.read(7 * barbell(3, 1e-6).weights, kind=kind)
    cycles = cyclemod.decompose(network, steps=10**4)
    cyclemod.save_cycles(cycles, tmp_path / "cycles.npz")
    loaded = cyclemod.load_cycles(tmp_path / "cycles.npz")
    assert loaded.network.kind == kind
    assert loaded.to_frame().equals(cycles.to_frame())


def test_a_run_stores_the_sample_that_it_analysed(run, flights, monkeypatch):
    result = run(flights, "--steps", 2 * 10**6, "--method", "q")
    drawn = cyclemod.decompose(flights, steps=2 * 10**6)
    monkeypatch.delattr("cyclemod.io.stored.cycles.NetworkSampler")
    loaded = cyclemod.load_cycles(result.folder / "cycles.npz")
    assert len(loaded) == result.summary["cycles"]
    for part in ("starts", "nodes", "weights", "stderr"):
        assert np.array_equal(getattr(loaded, part), getattr(drawn, part), equal_nan=True)


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_thinned_sample_opens_whole():
    """The figures are from the summary of the run that wrote it, which stored 1,999 cycles.

    A sampler that draws otherwise fails here, and must then keep the old one for these files.
    """
    cycles = cyclemod.load_cycles(STORED / "cycles-v1-thinned.npz")
    assert (len(cycles), cycles.flow_residual) == (5997, approx(0.01357766749875878))


def test_a_thinned_sample_that_cannot_be_repeated_is_still_a_whole_one(tmp_path):
    arrays = dict(np.load(STORED / "cycles-v1-thinned.npz"))
    header = json.dumps(json.loads(arrays["cyclemod"].tobytes()) | {"thinned_from": "another"})
    np.savez(tmp_path / "c.npz", **arrays | {"cyclemod": np.frombuffer(header.encode(), np.uint8)})
    with pytest.warns(UserWarning, match="differs from the first by sampling error"):
        assert len(cyclemod.load_cycles(tmp_path / "c.npz")) == 5997


def test_format_version_2_opens_whole():
    """Two units enter a ring at a and leave it at c, while three go round."""
    table = cyclemod.load_cycles(STORED / "cycles-v2.npz").to_frame()
    found = {tuple(row.nodes): (row.weight, row.closed) for row in table.itertuples()}
    assert found == {("a", "b", "c"): (approx(3), True), ("in", *"abc", "out"): (approx(2), False)}


def test_the_folders_of_earlier_releases_can_be_compared(run, file, tmp_path):
    new = run(file(TRIANGLES), "--exact").folder
    same = cyclemod.compare(STORED / "7b974f1" / "run", new)
    assert (set(same.matches["method"]), len(same.moved)) == ({"cmsm", "qbar", "q"}, 0)
    assert same.cycles["change"].abs().sum() == approx(0)
    series, stored = list(("abc" * 20 + "xyz" * 20) * 4), STORED / "13ddc12" / "series"
    with collected():
        alike, slower = (cyclemod.analyse(series, sequence=True, dt=dt) for dt in ("2ps", "6ps"))
        assert cyclemod.compare(stored, alike).rates["ratio"].tolist() == [1] * 8
        assert cyclemod.compare(stored, slower).rates is None
    run(stored, file("\n".join(series)), command="predict", out="frames.csv")
    now, then = (pd.read_csv(folder / "frames.csv") for folder in (tmp_path, stored))
    pd.testing.assert_frame_equal(now, then, check_like=True)
