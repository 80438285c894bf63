"""Events and paths through the commands and their Python twins."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import STORED
from pytest import approx

import cyclemod

BACKWARDS = "source,target,amount,time\nc,a,100,1\nb,c,100,2\na,b,100,3\n"
GROUPS = {node: group for group in ("abc", "xyz") for node in group}


@pytest.fixture
def payments():
    """Each day a ring is paid round in order, and another is paid against it."""
    rows = [
        (*ends, 1_700_000_000_000 + 100 * day + hour, amount, f"{amount}-{day}")
        for day in range(12)
        for hops, amount in ((["ab", "bc", "ca"], 5), (["zx", "yz", "xy"], 3))
        for hour, ends in enumerate(hops)
    ]
    return pd.DataFrame(rows, columns=["source", "target", "time", "amount", "note"])


@pytest.fixture
def events(payments, file):
    return file(payments.to_csv(index=False))


@pytest.fixture
def journeys(file):
    """They pass along a line in both directions, and none comes back."""
    return file("a,b,c\nc,b,a\nx,y,z\nz,y,x\n" * 30 + "c,x\nx,c\n", "journeys.txt")


def test_a_ring_in_the_wrong_order(run, file):
    timed, summed = run(file(BACKWARDS), "--time", "time"), run(file(BACKWARDS), out="summed")
    # Three of the six orders of the hops go round.
    assert timed.summary["circulation"] == {
        "share": 0,
        "expected": approx(0.5, abs=0.1),
        "basis": "traced",
    }
    assert not timed.table("cycles")["closed"].any()
    assert timed.table("round_trips").empty
    assert summed.summary["circulation"] == {"share": 1, "expected": 0.25, "basis": "largest"}
    assert "at most 100% of the weight comes back" in summed.printed
    assert "--time 'time'" in summed.message


def test_the_tables_of_events(run, events, payments):
    result = run(events, "--time", "time", "--within", "50ms")
    modules = result.table("modules").query("method == 'auto'")
    assert modules[["circulating", "basis", "kind"]].to_numpy().tolist() == [
        [1, "traced", "returning"],
        [0, "traced", "one-way"],
    ]
    assert result.nodes["circulating"].to_dict() == {node: node in "abc" for node in GROUPS}
    cycle = result.table("cycles").iloc[0]
    assert cycle[["nodes", "weight", "duration"]].tolist() == ['["a", "b", "c"]', 60, 2]
    trips = result.table("round_trips")
    assert trips["start"].tolist() == payments["time"][::6].tolist()
    assert json.loads(trips["times"][0]) == payments["time"][:3].tolist()
    times, whole = result.table("return_times"), result.summary["circulation"]
    assert times[["share", "expected"]].sum().tolist() == approx([5 / 8, whole["expected"]])
    assert times.loc[times["share"] > 0, ["from", "to"]].to_numpy().tolist() == [[2, 4]]
    figures = result.summary["events"]
    assert (figures["round_trips"], figures["median_duration"], figures["time_unit"]) == (
        12,
        2,
        "ms",
    )
    page = (result.folder / "report.html").read_text(encoding="utf-8")
    assert "62% of the weight comes back" in page
    assert "a → b → c → a" in page


def test_the_order_of_the_rows_and_the_threads_change_nothing(run, file):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        rng.integers(1, [9, 9, 30, 5, 4], (300, 5)),
        columns=["from", "to", "time", "amount", "item"],
    )
    for flags in ([], ["--item", "item"]):
        first, second = (
            run(
                file(rows.to_csv(index=False)), "--time", "time", *flags, "--threads", k, out=str(k)
            )
            for k, rows in ((1, table), (2, table[::-1]))
        )
        for name in ("modules", "cycles", "nodes", "round_trips", "return_times"):
            assert first.table(name).equals(second.table(name))


@pytest.mark.parametrize(
    "flags", [["--time", "time"], ["--time", "time", "--item", "note"], ["--paths"]]
)
def test_saved_cycles_give_the_same_result(run, events, file, flags):
    data = file("a,b,c,a,x\nx,y,x\na,b\n" * 5, "p.txt") if "--paths" in flags else events
    first = run(data, *flags, "--bootstrap", 3)
    again = run(first.folder / "cycles.npz", "--bootstrap", 3, out="again")
    tables = [name for name in first.contents() if name.endswith(".csv")]
    assert "intervals.csv" in tables
    assert [name for name in tables if first.contents()[name] != again.contents()[name]] == []


def test_a_stored_file_of_events_opens_whole():
    cycles = cyclemod.load_cycles(STORED / "cycles-v3.npz")
    table = cycles.to_frame()
    assert table["nodes"].tolist() == [["b", "c", "a"], ["b", "c"]]
    assert table["weight"].tolist() == approx([4, 1])
    assert table["duration"][0] == 2 * 86_400
    with warnings.catch_warnings(action="ignore"):
        trips = cyclemod.analyse(cycles, method="auto").round_trips
    assert trips[["start", "item"]].to_numpy().tolist() == [[pd.Timestamp("2024-01-01"), "coin"]]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("steps_sources", np.int32([0, 1, 7])),
        ("steps_amounts", np.ones(3)),
        ("steps_carriers", np.int32([0, 0, 4])),
    ],
)
def test_damaged_steps_are_refused(tmp_path, name, value):
    np.savez(tmp_path / "c.npz", **dict(np.load(STORED / "cycles-v3.npz")) | {name: value})
    with pytest.raises(cyclemod.InputError, match="damaged"):
        cyclemod.load_cycles(tmp_path / "c.npz")


def test_the_modules_are_those_of_the_summed_network():
    trips = cyclemod.datasets.bike_trips()
    summed = cyclemod.communities(trips[["source", "target"]])
    assert cyclemod.communities(cyclemod.read(trips, time="time", item="bike")) == summed
    assert (
        cyclemod.communities(cyclemod.read_paths(trips[["source", "target"]].to_numpy())) == summed
    )


def test_paths_that_never_return_are_ordinary_input(run, journeys, file):
    result = run(journeys, "--paths", "--bootstrap", 5)
    assert result.nodes["module"].tolist() == [0, 0, 0, 1, 1, 1]
    assert result.table("modules")["kind"].tolist() == ["one-way"] * 2
    assert result.summary["paths"] == {"count": 122, "steps": 242}
    assert set(result.table("intervals")["quantity"]) == {"circulating", "flow"}
    rows = [
        f"{k},{node}"
        for k, line in enumerate(journeys.read_text().split())
        for node in line.split(",")
    ]
    table = file("\n".join(["path,node", *rows]))
    series = run(table, "--sequence", "--trajectory", "path", "--method", "auto", out="series")
    assert series.summary["circulation"] == approx(result.summary["circulation"], abs=0.01)
    assert "returning" not in set(series.table("modules")["kind"])


@pytest.mark.filterwarnings("ignore:The modules that you asked for")
def test_the_bootstrap_resamples_whole_paths():
    """Each path is wholly closed or wholly open, so the share is a binomial one of 100 paths."""
    paths = {tuple("abcda"): 30, tuple("abcde"): 70}
    modules = cyclemod.find_modules(cyclemod.decompose(cyclemod.read_paths(paths)), modules=1)
    row = (
        cyclemod.bootstrap(modules, replicates=150)
        .intervals.set_index("quantity")
        .loc["circulating"]
    )
    assert (row["estimate"], row["stderr"]) == (0.3, approx(np.sqrt(0.3 * 0.7 / 100), rel=0.2))


def test_audit(run, events, payments, journeys, file):
    groups = file(pd.Series(GROUPS, name="team").rename_axis("node").to_csv(), "teams.csv")
    result = run(events, groups, "--time", "time", "--item", "note", command="audit")
    table = cyclemod.audit(payments, GROUPS, time="time", item="note")
    assert (
        result.table("modules")["circulating"].tolist() == table["circulating"].tolist() == [1, 0]
    )
    assert result.summary["circulation"]["share"] == 5 / 8
    of_paths = run(journeys, groups, "--paths", command="audit", out="paths").table("modules")
    assert of_paths[["circulating", "basis"]].to_numpy().tolist() == [[0, "observed"]] * 2
    with pytest.raises(TypeError, match="did you mean 'time'"):
        cyclemod.audit(payments, GROUPS, tme="time")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--time time --steps 100", "--steps does not apply with --time"),
        ("--time time --open", "--open does not apply with --time"),
        ("--time time --sequence", "--time does not apply with --sequence"),
        ("--paths --sequence", "--paths does not apply with --sequence"),
        ("--paths --item note", "--item does not apply with --paths"),
        ("--within 1d", "--within needs --time"),
    ],
)
def test_flags_that_do_not_fit(run, events, flags, message):
    result = run(events, *flags.split())
    assert (result.status, message in result.message) == (2, True)


@pytest.mark.parametrize("kind", ["events", "items"])
def test_structureless_events_have_no_significant_module(kind):
    rng = np.random.default_rng(0)
    events = pd.DataFrame(rng.integers(30, size=(300, 2)), columns=["from", "to"]).assign(
        time=range(300)
    )
    options = {}
    if kind == "items":
        events, options = events.assign(to=np.roll(events["from"], -1), cow=0), {"item": "cow"}
    modules = cyclemod.find_modules(
        cyclemod.decompose(cyclemod.read(events, time="time", **options)), "qbar"
    )
    assert modules.count > 1
    assert not cyclemod.significance(modules, nulls=19)["significant"].any()


@pytest.mark.filterwarnings("ignore:The modules that you asked for may be noise")
def test_only_real_round_trips_join_modules():
    """Three groups shuttle inside. The summed steps circle through all three, but no path does."""
    paths = {tuple(f"{a}{b}{c}{a}{c}{b}{a}"): 50 for a, b, c in ("abc", "lmn", "xyz")}
    paths |= {tuple("abla"): 2, tuple("mx"): 1, tuple("yc"): 1}
    result = cyclemod.analyse(paths, paths=True, modules=3)
    first, second = result.nodes.loc[["a", "l"], "module"]
    assert result.module_cycles[["nodes", "weight"]].to_numpy().tolist() == [[[first, second], 2]]
    assert result.links["flow"].tolist() == [2, 2, 0, 0]
