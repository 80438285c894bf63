"""A time column gives the frame time and the gaps, or a refusal that names the cause."""

import numpy as np
import pandas as pd
import pytest
from oracles import hopping_ring, markov_chain
from pytest import approx

import cyclemod
from cyclemod import InputError, read_sequence
from cyclemod._utils.messages import collected

STATES = list("abcd" * 10)
DAYS = pd.date_range("2012-01-05", periods=40)
MINUTES = pd.date_range("2012-01-05 23:40", periods=40, freq="min")
MONTHS = pd.date_range("2012-01-01", periods=40, freq="MS")
CLOCKS = [
    ({"Time (ps)": np.arange(40) / 4}, (0.25, "ps")),
    ({"time_ms": np.round(np.arange(40) * 100 / 3)}, (100 / 3, "ms")),
    ({"t": 5 + 2 * np.arange(40)}, (2, "time units")),
    ({"Elapsed time [seconds]": np.arange(40) / 10}, (0.1, "s")),
    ({"step": 500 * np.arange(40)}, (500, "steps")),
    ({"frame": 10 * np.arange(40)}, (1, "frames")),
    ({"frame": np.arange(40), "time/ns": np.arange(40) / 5}, (0.2, "ns")),
    ({"year": 1950 + np.arange(40)}, (1, "years")),
    ({"when": DAYS}, (1, "days")),
    ({"when": MINUTES.tz_localize("Europe/Berlin")}, (1, "min")),
    ({"time": MINUTES - MINUTES[0]}, (1, "min")),
    ({"date": DAYS.strftime("%Y%m%d").astype(int)}, (1, "days")),
    *(({"day": DAYS.strftime(form)}, (1, "days")) for form in ("%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y")),
    ({"day": DAYS.strftime("%d-%b-%Y")}, (1, "days")),
    ({"at": MINUTES.strftime("%m/%d/%Y %I:%M %p")}, (1, "min")),
    *(({"time": MINUTES.strftime(form)}, (1, "min")) for form in ("%H:%M:%S", "%H:%M")),
    ({"time": MINUTES.strftime("%H:%M"), "date": MINUTES.strftime("%d/%m/%Y")}, (1, "min")),
    ({"date": MONTHS.strftime("%d/%m/%Y")}, (30.4, "days")),
    ({"year": DAYS.year, "month": DAYS.month, "day": DAYS.day}, (1, "days")),
    ({"year": MONTHS.year, "month": MONTHS.month}, (30.4, "days")),
    ({"date": np.repeat(DAYS[:2], 24)[:40], "hour": np.arange(40) % 24}, (1, "h")),
]


def steps_of(series):
    counts = series.network.weights.todok()
    return {f"{series.states[x]}{series.states[y]}": count for (x, y), count in counts.items()}


@pytest.fixture(params=["frame", "file"])
def read(request, file):
    def read_table(table, **options):
        data = table if request.param == "frame" else file(table.to_csv(index=False))
        return read_sequence(data, **{"column": "s"} | options)

    return read_table


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(("clock", "dt"), CLOCKS)
def test_every_kind_of_clock(read, clock, dt):
    table = pd.DataFrame(clock | {"s": STATES, "run": 0})
    whole = {"ab": 10, "bc": 10, "cd": 10, "da": 9}
    for rows in (table, table[::-1]):
        series = read(rows)
        assert (series.dt, steps_of(series)) == ((approx(dt[0], rel=0.005), dt[1]), whole)
    holed = read(table.drop([17, 18]))
    assert (len(holed), holed.known_frames) == (40, 38)
    assert steps_of(holed) == {"ab": 9, "bc": 9, "cd": 9, "da": 9}
    twice = pd.concat([table, table.assign(run=1)])
    with pytest.raises(InputError, match=r"(line 42|position 40): .*steps back.*`trajectory`"):
        read(twice)
    with pytest.raises(InputError, match=r"is repeated.*`trajectory`"):
        read(twice.sort_index(kind="stable"))
    assert read(twice.sort_index(), trajectory="run").network.weights.sum() == 78
    assert read(twice, clock="none").network.weights.sum() == 79


def test_missing_rows_give_the_result_of_empty_cells(run, file):
    rng = np.random.default_rng(0)
    states = markov_chain(hopping_ring(3, 0.02, 0.01), 6000, 0)
    table = pd.DataFrame({"time": np.arange(6000) / 2, "x": states + rng.normal(0, 0.1, 6000)})
    kept = np.concatenate([[True], rng.random(5998) > 0.2, [True]])
    forms = {"cells": table.assign(x=table["x"].where(kept)), "rows": table[kept]}
    cells, rows = (
        run(file(form.to_csv(index=False)), "--sequence", "--states", 9, "--lag", 4, out=name)
        for name, form in forms.items()
    )
    assert rows.summary["kinetics"] == cells.summary["kinetics"]
    assert rows.table("frames")["module"].tolist() == cells.table("frames")["module"][kept].tolist()
    assert rows.table("frames")["frame"].tolist() == list(range(kept.sum()))
    typical = rows.table("typical_frames")
    assert typical["x"].tolist() == approx(table["x"][kept].iloc[typical["frame"]].tolist())


@pytest.mark.parametrize("later", [5000, 10**15 + 0.5])
def test_no_cycle_crosses_a_long_hole(run, file, later):
    times = np.concatenate([np.arange(20), later + np.arange(20), 2 * later + np.arange(20)])
    table = pd.DataFrame({"time": times, "s": list("ab" * 10 + "cd" * 10 + "ab" * 10)})
    for lag, expected in ((1, ['["a", "b"]', '["c", "d"]']), (3, ['["a", "b"]', '["c", "d"]'])):
        result = run(file(table.to_csv(index=False)), "--sequence", "--lag", lag, "--method", "q")
        assert (sorted(result.table("cycles")["nodes"]), result.summary["edges"]) == (expected, 4)
        frames = result.table("frames")
        assert (frames["node"].tolist(), set(frames["trajectory"])) == (table["s"].tolist(), {0})
        assert frames["frame"].tolist() == list(range(60))
        assert "gaps: 0" not in result.printed


def with_steps(steps, name="time"):
    return pd.DataFrame({name: np.cumsum(steps), "s": np.arange(len(steps)) % 3})


RNG = np.random.default_rng(1)


@pytest.mark.parametrize(
    "steps",
    [
        *(np.repeat(paces, 200) for paces in ([1, 7], [7, 1], [1, 2], [1, 1.3])),
        np.repeat([1, 3, 1], [500, 30, 500]),
        RNG.exponential(size=400),
        RNG.uniform(0.5, 3, 400),
    ],
)
def test_uneven_steps_are_refused(read, steps):
    with pytest.raises(InputError, match=r"uneven steps.*clock='none'"):
        read(with_steps(steps))


def test_jitter_is_no_hole(read):
    times = np.arange(5000) + np.random.default_rng(2).uniform(-0.15, 0.15, 5000)
    series = read(with_steps(np.diff(times) / 50, "time (s)"))
    assert (len(series), series.dt) == (4999, (approx(0.02, rel=1e-3), "s"))


def test_runs_at_different_paces_are_refused(read):
    runs = [with_steps([pace] * 100).assign(run=pace) for pace in (2, 6)]
    with pytest.raises(InputError, match="uneven steps"):
        read(pd.concat(runs), trajectory="run")
    with pytest.raises(InputError, match="different clocks"):
        read_sequence(runs, column="s")
    units = [with_steps([2] * 9, "time (ps)"), with_steps([0.002] * 9, "time (ns)")]
    assert read_sequence(units).dt == (2, "ps")


@pytest.mark.parametrize(
    ("name", "step", "dt", "expected"),
    [
        ("time (ps)", 2, "2fs", None),
        ("time (ps)", 2, 5, None),
        ("time", 2, 5, None),
        ("time (ps)", 2, "0.002ns", (0.002, "ns")),
        ("time (ps)", 2, 2, (2, "ps")),
        ("time", 2, "2ps", (2, "ps")),
        ("time", 1, 0.5, (0.5, "time units")),
        ("step", 500, "1ps", (1, "ps")),
    ],
)
def test_dt_must_agree_with_the_clock(read, name, step, dt, expected):
    if expected:
        assert read(with_steps([step] * 9, name), dt=dt).dt == expected
    else:
        with pytest.raises(InputError, match=f"dt=.?{dt}.? contradicts"):
            read(with_steps([step] * 9, name), dt=dt)


def test_the_clock_gives_the_unit_of_the_kinetics():
    states = markov_chain(np.array([[0.99, 0.01], [0.01, 0.99]]), 100_000, 0)
    table = pd.DataFrame({"time (ps)": 2.0 * np.arange(len(states)), "state": states})
    with collected():
        figures = cyclemod.analyse(table, sequence=True, method="auto").summary["kinetics"]
    assert (figures["timescales"], figures["time_unit"]) == ([approx(-2 / np.log(0.98), 0.1)], "ps")


@pytest.mark.parametrize(
    "other",
    [
        {"dwell time": RNG.random(40)},
        {"T": np.repeat([280, 300, 310, 350], 10)},
        {"step": RNG.random(40)},
        {"date": "2012-01-05"},
        {"time": ["early", "late"] * 20},
        {"year": MONTHS.year, "quarter": MONTHS.quarter},
    ],
)
def test_columns_that_only_sound_like_a_clock(read, other):
    series = read(pd.DataFrame(other | {"s": STATES}))
    assert (len(series), series.dt) == (40, (1, "frames"))


def test_clocks_without_a_usual_name(file):
    holed = pd.Series(STATES, DAYS, name="s").drop(DAYS[17])
    for data in (holed, holed.to_frame(), holed.to_period("D")):
        assert (len(series := read_sequence(data)), series.dt) == (40, (1, "days"))
    assert len(read_sequence(file(pd.Series(STATES, name="s").drop(17).to_csv()))) == 40
    assert read_sequence(file("".join(f"{t / 2} {t % 3}\n" for t in range(60)))).dt[0] == 0.5
    with pytest.raises(InputError, match="is repeated"):
        read_sequence(file("".join(f"{t // 3} {t % 2}\n" for t in range(60))), column=2)
    assert read_sequence(with_steps([3] * 9, "Zeit"), column="s", clock="Zeit").dt[0] == 3


def test_cells_that_hold_no_time(file):
    assert len(read_sequence(file("time,s\n0,a\n1,b\n,\n2,a\n,b\n4,a\n"))) == 5
    for text, cause in (
        ("0;1;soon;3", "line 4: the time 'time' is 'soon'"),
        ("2012-01-05;2012-01-06;soon;2012-01-08", "line 4: the time 'soon'"),
        ("01/01/2012;02/01/2012;03/01/2012", "the day or the month"),
    ):
        with pytest.raises(InputError, match=cause):
            read_sequence(file("time,s\n" + text.replace(";", ",a\n") + ",b\n"), column="s")
