"""A kind of input is asked for only through `Data`, and its facts are fields."""

import re
from dataclasses import replace

import numpy as np
from conftest import ROOT

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.data.kinds import data_of


def test_only_data_and_io_tell_the_kinds_apart():
    """The few others draw an input's own pictures, or are functions for series alone."""
    package = ROOT / "src" / "cyclemod"
    users = {
        str(path.relative_to(package))
        for folder in ("cycles", "search", "methods", "measures", "report", "cli")
        for path in (package / folder).rglob("*.py")
        if re.search(
            r"cyclemod\.data\.(series|recorded)|\.origin\b", path.read_text(encoding="utf-8")
        )
    }
    pictures = {f"report/plots/{name}.py" for name in ("return_times", "timeline", "timescales")}
    assert users == {"report/result.py", *pictures}


def test_saved_cycles_know_their_series_without_its_notes(tmp_path):
    values = np.sin(np.arange(400) / 3)
    with collected():
        cycles = cyclemod.decompose(cyclemod.read_sequence(values, states=4, lag=3, dt="2ps"))
        bare = replace(cycles, network=replace(cycles.network, notes=()))
        cyclemod.save_cycles(bare, tmp_path / "cycles.npz")
        counting = data_of(cyclemod.load_cycles(tmp_path / "cycles.npz")).counting
    assert (counting.lag, counting.keeps_loops, counting.has_made_states) == (3, False, True)
    assert counting.frame_time == (2, "ps")


def test_a_series_reports_only_its_finite_entropy_production(run, file):
    result = run(file("state\n" + "a\nb\nc\n" * 200), "--sequence", "--bootstrap", 2)
    assert result.summary["entropy_production"] is None
    assert 0 < result.summary["entropy_production_rate"]["estimate"] < np.inf
    for name in ("modules", "cycles"):
        assert "entropy_production" not in result.table(name)
    assert "entropy_production" not in set(result.table("intervals")["quantity"])


def test_the_recommended_method_is_the_default_everywhere():
    network = cyclemod.datasets.planted(300)[0]
    modules = cyclemod.find_modules(cyclemod.decompose(network, steps=10**4))
    assert modules.communities() == cyclemod.communities(network)
    assert np.array_equal(cyclemod.CycleModules(steps=10**4).fit_predict(network), modules.labels)
