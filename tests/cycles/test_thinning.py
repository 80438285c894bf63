"""The command's files leave out rare cycles, and lose nothing by it."""

import numpy as np
import pytest
from pytest import approx

import cyclemod
from cyclemod.cycles import store, thinning


@pytest.fixture
def saved(tmp_path, flights):
    cycles = cyclemod.decompose(flights, steps=2 * 10**6)
    store.write_cycles(cycles, tmp_path / "thin.npz", thin=True)
    cyclemod.save_cycles(cycles, tmp_path / "whole.npz")
    assert (tmp_path / "thin.npz").stat().st_size < (tmp_path / "whole.npz").stat().st_size / 2
    return cycles, tmp_path / "thin.npz"


def test_the_whole_sample_comes_back(saved):
    cycles, path = saved
    loaded = cyclemod.load_cycles(path)
    for part in ("starts", "nodes", "weights", "stderr"):
        assert np.array_equal(getattr(loaded, part), getattr(cycles, part), equal_nan=True)


def test_under_another_sampler_what_was_stored_is_a_fair_sample(saved, monkeypatch):
    cycles, path = saved
    monkeypatch.setattr(thinning, "digest", lambda _: "another")
    with pytest.warns(UserWarning, match="cannot be drawn again"):
        loaded = cyclemod.load_cycles(path)
    assert loaded.weights @ loaded.lengths == approx(1)
    assert loaded.batches.mean(axis=0) == approx(loaded.weights)
    assert loaded.to_frame(20)["weight"].tolist() == cycles.to_frame(20)["weight"].tolist()
    assert abs(loaded.node_flow - cycles.network.walk.pi).sum() < 0.05


def test_the_table_lists_what_is_known_and_says_how_to_get_the_rest(run, flights):
    first = run(flights, "--steps", 10**5, "--method", "q")
    everything = run(first.folder / "cycles.npz", "--method", "q", "--all-cycles", out="all")
    listed, table = first.table("cycles"), everything.table("cycles")
    assert len(listed) < len(table) / 5 < len(table) == first.summary["cycles"]
    assert "--all-cycles" in first.printed
    assert "--all-cycles" not in everything.printed
    known = (table["weight"] >= 1e-4) | table["stderr"].notna()
    assert set(table["nodes"][known]) <= set(listed["nodes"])
