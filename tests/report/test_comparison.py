import numpy as np
import pandas as pd
import pytest
from conftest import TRIANGLES
from oracles import planted_events, steady_groups
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected


def test_compare_shows_what_moved_and_what_changed(run, file):
    tail = "{0},m,1\nm,{0},1\n"
    options = ("--exact", "--method", "qbar", "--modules", 2)
    before = run(file(TRIANGLES + tail.format("b")), *options, out="before")
    after = run(file(TRIANGLES + tail.format("y") + "z,new,1\n"), *options, out="after")
    result = run(before.folder, after.folder, command="compare")
    matches = result.table("module_matches").query("method == 'qbar'")
    assert matches[["first", "second", "shared"]].to_numpy().tolist() == [[0, 1, 3], [1, 0, 3]]
    assert matches[["size_first", "size_second"]].to_numpy().tolist() == [[4, 3], [3, 4]]
    assert matches["jaccard"].tolist() == [0.75, 0.75]
    moved = result.table("moved_nodes").query("method == 'qbar'")
    assert dict(zip(moved["node"], moved["change"], strict=True)) == {"m": "moved", "new": "added"}
    changes = result.table("cycle_changes").set_index("nodes")["change"]
    assert changes.to_dict() == approx({'["b", "m"]': -1 / 8.2, '["m", "y"]': 1 / 8.2})
    assert "m → y → m" in result.printed
    back = run(after.folder, before.folder, command="compare", out="back").table("moved_nodes")
    assert set(zip(back["node"], back["change"], strict=True)) == {
        ("m", "moved"),
        ("new", "removed"),
    }
    assert not len(run(before.folder, before.folder, command="compare").table("moved_nodes"))
    assert "no result" in run(before.folder, result.folder, command="compare").message


def analysed(data, **options):
    with collected():
        return cyclemod.analyse(data, **{"method": "auto"} | options)


def compared(*results, **options):
    with collected():
        return cyclemod.compare(*results, **options)


def counts_of(events):
    return events.groupby(["source", "target"]).size().reset_index(name="weight")


def test_weights_that_are_no_counts_give_no_error(run, file):
    options = (file(TRIANGLES), "--steps", 10**4, "--method", "q")
    samples = [run(*options, "--seed", seed, out=str(seed)) for seed in (1, 2)]
    result = run(*(sample.folder for sample in samples), command="compare")
    assert result.table("cycle_changes")[["stderr", "real"]].isna().all(axis=None)
    assert "are no counts" in result.printed


def test_two_samples_of_one_network_do_not_differ_for_real():
    edges = [(x, y, 10**9) for x in range(5) for y in range(5) if x != y]
    cycles = compared(*(analysed(edges, steps=10**4, seed=seed) for seed in (1, 2))).cycles
    assert len(cycles) > 50
    assert not cycles["real"].any()


def test_the_error_of_a_change_is_about_its_scatter_among_poisson_draws():
    rates = np.array([[0, 200, 30, 0], [60, 0, 150, 0], [140, 40, 0, 29], [0, 0, 29, 0]])
    draws = np.random.default_rng(0).poisson(rates, (40, 4, 4))
    weights = [cyclemod.decompose(draw, method="exact").to_frame() for draw in draws]
    scatter = (
        pd.concat(weights).groupby(pd.concat(weights)["nodes"].map(str).to_numpy())["weight"].std()
    )
    table = compared(*(analysed(draw, exact=True) for draw in draws[:2])).cycles
    ratios = table["stderr"] / (2**0.5 * scatter[table["nodes"].map(str)].to_numpy())
    assert ratios.between(0.8, 2.5).all()
    rates[2, 3] = rates[3, 2] = 185
    real = compared(analysed(draws[0], exact=True), analysed(rates, exact=True)).cycles.query(
        "real"
    )
    assert [2, 3] in list(real["nodes"])


@pytest.mark.parametrize(
    "options", [{"steps": 10**5}, {"open": True, "steps": 10**5}, {"time": "time"}]
)
def test_two_draws_of_one_network_have_few_real_changes(options):
    draws = [planted_events(steady_groups(8, periods=1), 8, 0.4, seed) for seed in (1, 2)]
    changes = compared(
        *(analysed(d if "time" in options else counts_of(d), **options) for d in draws)
    )
    for table in (changes.moved, changes.cycles):
        assert table["real"].notna().sum() > 20
        assert table["real"].mean() <= 0.05


def test_modules_are_followed_through_several_results_and_named_on_every_side(tmp_path):
    groups = steady_groups(3, 20, 3)
    groups[1:, :5], groups[2, 52:] = 1, 3
    events = planted_events(groups, 80, 0.1)
    parts = events.groupby(events["time"] // 1)
    results = [analysed(counts_of(part), steps=10**4) for _, part in parts]
    changes = compared(*results, names=["a", "b", "c"], output=tmp_path)
    real = changes.moved.query("real").groupby("after")["node"].agg(set)
    assert real.to_dict() == {"b": set(range(5)), "c": set(range(52, 60))}
    assert changes.module_changes[["after", "change", "size", "real"]].to_numpy().tolist() == [
        ["c", "split", 8, True]
    ]
    for title, result in zip("abc", results, strict=True):
        assert list(changes.modules["name"][changes.modules["result"] == title]) == list(
            result.modules["name"]
        )
    assert changes.moved[["name_first", "name_second"]].notna().all(axis=None)
    assert changes.modules.groupby("track").size().tolist() == [3, 3, 3, 1]
    assert "Too few steps" in (tmp_path / "compare.html").read_text()
    assert changes.plot().texts
    with pytest.raises(cyclemod.InputError, match="3 different names"):
        compared(*results, names=["a", "a", "b"])


def test_a_module_that_one_stray_edge_decides_is_no_real_birth():
    """Q-max gives a module only to nodes on a cycle, and the way back is a single event."""
    pair = [("a", "b", 500), ("b", "a", 500), ("x", "y", 400)]
    changes = compared(*(analysed(pair + more, method="q") for more in ([], [("y", "x", 1)])))
    assert changes.module_changes[["change", "real"]].to_numpy().tolist() == [["birth", False]]


def test_a_folder_gives_its_names_and_warnings(run, file):
    folders = [run(file(TRIANGLES + "a,p,1\n"), "--exact", out=name).folder for name in "uv"]
    result = run(*folders, command="compare")
    assert "In u and v: " in result.message
    assert set(result.table("module_matches")["name_second"]) >= {"x, y, z"}
