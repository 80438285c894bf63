import numpy as np
import pandas as pd
import pytest
from oracles import planted_events, steady_groups
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected


def analysed(events, **options):
    with collected():
        return cyclemod.analyse(events, **{"time": "time", "period": 1, "method": "auto"} | options)


def moves(result):
    return set(result.period_moves[["period", "node"]].itertuples(index=False, name=None))


def changes(result):
    return result.module_changes.query("real")[["period", "change", "size"]].to_numpy().tolist()


@pytest.mark.parametrize(("events", "burst"), [(40, 1), (12, 1), (20, 8)])
@pytest.mark.parametrize("seed", [11, 12])
def test_exactly_those_nodes_move_that_change_sides(events, burst, seed):
    groups = steady_groups()
    groups[3:, :10] = 1
    result = analysed(planted_events(groups, events, seed=seed, burst=burst))
    assert moves(result) == {(3, node) for node in range(10)}
    assert changes(result) == []
    found = result.periods.assign(
        truth=groups[result.periods["period"], list(result.periods["node"])]
    )
    assert len(found.groupby(["module", "truth"])) == 4  # Each group keeps one number throughout.


@pytest.mark.parametrize(("events", "burst", "mixing"), [(3, 1, 0.2), (30, 1, 0.5), (10, 20, 0.3)])
def test_without_a_change_each_period_has_the_modules_of_the_whole(events, burst, mixing):
    result = analysed(planted_events(steady_groups(), events, mixing, seed=13, burst=burst))
    assert not moves(result)
    assert list(result.periods["module"]) == list(result.nodes["module"][result.periods["node"]])


def test_one_node_may_leave_and_return():
    groups = steady_groups()
    groups[2:4, 7] = 3
    assert moves(analysed(planted_events(groups, 60, 0.1))) == {(2, 7), (4, 7)}


def test_a_module_that_merges_and_splits_again_regains_its_number():
    groups = steady_groups(3, 30)
    groups[:, 20:30] = 1
    groups[2:4, :20] = 1
    result = analysed(planted_events(groups, 60, 0.1))
    assert changes(result) == [[2, "merge", 20], [4, "split", 20]]
    modules = result.periods.query("node == 0")["module"].tolist()
    assert modules[0] == modules[-1] != modules[2]
    assert result.module_changes["name"].nunique() == 1


def test_births_and_ends_are_named_unless_the_period_is_too_thin_to_tell():
    events = planted_events(steady_groups(3, 20), 30, 0.1)
    groups = events[["source", "target"]] // 20
    is_early, is_late = events["time"] < 2, events["time"] >= 4
    events = events[~(is_early & (groups == 0).any(axis=1) | is_late & (groups == 2).any(axis=1))]
    one_more = pd.DataFrame({"source": [0], "target": [1], "time": [6.0]})
    result = analysed(pd.concat([events, one_more]))
    assert changes(result) == [[2, "birth", 20], [4, "end", 20]]
    assert result.module_changes.query("period == 6")["real"].tolist() == [False]


def test_a_module_that_pauses_does_not_follow_its_one_active_node():
    groups = steady_groups(3, 20)
    groups[2:, 0] = 1
    events = planted_events(groups, 80, 0.1)
    is_resting = events[["source", "target"]].isin(range(1, 20)).any(axis=1)
    result = analysed(events[~(is_resting & events["time"].between(2, 4))])
    assert moves(result) == {(2, 0)}
    assert result.periods.groupby("period")["module"].nunique().tolist() == [3, 3, 2, 2, 3, 3]


def test_each_period_has_its_own_weight_and_circulation():
    """The triangle is run forwards on the first day, and last to first on the second."""
    rows = [("a", "b", 0.1, 2), ("b", "c", 0.2, 2), ("c", "a", 0.3, 2)]
    rows += [("c", "a", 1.1, 5), ("b", "c", 1.2, 5), ("a", "b", 1.3, 5)]
    table = analysed(
        pd.DataFrame(rows, columns=["source", "target", "time", "amount"])
    ).period_modules
    assert table["weight"].tolist() == approx([6, 15])
    assert table["circulating"].tolist() == [1, 0]


def test_the_unit_the_order_of_rows_and_the_threads_change_nothing():
    groups = steady_groups()
    groups[3:, :10] = 1
    events = planted_events(groups, 6, 0.3)
    events["amount"] = np.random.default_rng(0).lognormal(size=len(events))
    other = events.sample(frac=1, random_state=0).assign(amount=lambda rows: rows["amount"] * 2**20)
    assert analysed(events, threads=1).periods.equals(analysed(other, threads=3).periods)


def test_the_command_writes_the_periods_and_saved_cycles_keep_them(run, file):
    path = file(planted_events(steady_groups(2, 10, 3), 20).to_csv(index=False))
    first = run(path, "--time", "time", "--period", 1, "--method", "auto")
    assert list(first.table("periods")) == ["period", "node", "module"]
    assert {"alluvial.png", "alluvial.svg"} <= set(first.summary["files"])
    again = run(first.folder / "cycles.npz", "--method", "auto", out="again")
    assert again.table("period_modules").equals(first.table("period_modules"))
    loops = file("source,target,time\na,a,0\na,b,1\n", "loops.csv")
    flags = "--time", "time", "--period", 1, "--loops", "drop"
    assert "only one period" in run(loops, *flags, out="c").message
    assert "--period needs --time" in run(path, "--period", 1, out="a").message
    assert (
        "needs the method auto"
        in run(first.folder / "cycles.npz", "--method", "q", out="b").message
    )
