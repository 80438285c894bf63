"""Times, amounts and items as people save them."""

import datetime
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cyclemod

MOMENTS = pd.to_datetime(["2024-01-05 09:30", "2024-01-13 14:00", "2024-02-01 00:00"])


def ring(times, header="source,target,time", mark=","):
    rows = (
        mark.join([*ends, str(time)]) for ends, time in zip(["ab", "bc", "ca"], times, strict=True)
    )
    return "\n".join([header.replace(",", mark), *rows]) + "\n"


def durations(data, time="time", **options):
    table = cyclemod.decompose(cyclemod.read(data, time=time, **options)).to_frame()
    return table.loc[table["closed"], "duration"].tolist()


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.000Z", "%Y/%m/%d %H:%M", "%d %b %Y %H:%M"),
        *("%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p"),
        *("%m/%d/%y %H:%M", "%d.%m.%y %H:%M"),
    ],
)
def test_dates_in_any_form_that_one_of_them_settles(file, form):
    assert durations(file(ring(MOMENTS.strftime(form)))) == [
        (MOMENTS[2] - MOMENTS[0]).total_seconds()
    ]


def test_time_zones_count(file):
    times = ["2024-01-01T12:00+02:00", "2024-01-01T11:00+00:00", "2024-01-01T07:00-05:00"]
    assert durations(file(ring(times))) == [7200]


def test_numbers_keep_all_their_digits(file):
    assert durations(file(ring(1_700_000_000_000_000_000 + np.arange(3)))) == [2]
    assert durations(file(ring(["0,5", "1,25", "10"], mark=";"))) == [9.5]
    assert durations(file("1 2 10\n2 3 20\n3 1 45\n"), time=3) == [35]
    assert durations(file(ring([20240131, 20240201, 20240202], "from,to,date")), "date") == [
        172_800
    ]


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_typed_files_and_frames(tmp_path, suffix):
    frame = pd.DataFrame({"source": list("abc"), "target": list("bca"), "time": MOMENTS})
    save = frame.to_excel if suffix == "xlsx" else frame.to_parquet
    save(path := tmp_path / f"events.{suffix}", index=False)
    others = MOMENTS.tz_localize("Asia/Tokyo"), MOMENTS - MOMENTS[0], MOMENTS.astype(str)
    for data in (path, frame, *(frame.assign(time=times) for times in others)):
        assert durations(data) == [(MOMENTS[2] - MOMENTS[0]).total_seconds()]


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (["01/02/2024", "03/02/2024", "04/02/2024"], "line 2: .* day and month are ambiguous"),
        (["01/01/24", "03/02/24", "04/02/24"], "line 3: .* day and month are ambiguous"),
        (["2024-01-01", "2024-01-02", "now"], "line 4: the time is 'now', which cannot be read"),
        (["2024-01-01", "2024-01-02", "2024-02-30"], "line 4: .* cannot be read"),
        (["", "2024-01-02", "2024-01-03"], "line 2: the time is missing"),
        (["soon", "later", "never"], "line 2: .* cannot be read"),
        ([1, 2, ""], "line 4: the time is missing"),
        ([1, 2, "nan"], "line 4: the time is nan"),
        (["09:00", "10:00", "11:00"], "has no date"),
    ],
)
def test_times_that_cannot_be_trusted_are_refused(file, times, message):
    with pytest.raises(cyclemod.InputError, match=message):
        durations(file(ring(times)))


@pytest.mark.parametrize(
    ("header", "times", "enough", "too_short"),
    [
        ("time", MOMENTS, "4weeks", "26d"),
        ("time", MOMENTS, datetime.timedelta(days=27), "638h"),
        ("time", [1_700_000_000, 1_700_000_030, 1_700_000_060], "1min", "59s"),
        ("time", [1_700_000_000_000, 1_700_000_000_001, 1_700_000_060_000], "1min", "59s"),
        ("day", [1, 2, 8], "1week", "167h"),
        ("time", [1, 2, 8], 7, 6.9),
    ],
)
def test_within_is_converted_to_the_unit_of_the_times(file, header, times, enough, too_short):
    path = file(ring(times, f"source,target,{header}"))
    assert [len(durations(path, header, within=most)) for most in (enough, too_short)] == [1, 0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ring([1, 2, 3]), {"within": "3d"}, "numbers of an unknown unit"),
        (ring(MOMENTS), {"within": 3}, "needs one of the units"),
        (ring(MOMENTS), {"within": "3m"}, "needs one of the units"),
        (ring([1, 2, 3]), {"within": -1}, "positive duration"),
        (ring([1, 2, 3]), {"time": None, "item": "time"}, "item needs `time`"),
        (ring([1, 2, 3]), {"time": "when"}, "no column 'when'"),
        (ring([1, 2, 3]), {"time": "source"}, "another part too"),
        (ring([1, 2, 3]), {"kind": "rates"}, "does not apply"),
        ("from,to,time,cow\na,b,1,7\nb,a,2,NA\n", {"item": "cow"}, "line 3: the event has no item"),
        ("from,to,time,amount\na,b,1,0\n", {}, "no event with a weight"),
        ("from,to,time,amount\na,b,1,-5\n", {}, "negative"),
        ("from,to,time,amount\na,b,1,$5\n", {}, "not a number"),
        ("from,to,time,type\na,b,1,Undirected\n", {}, "an event has a direction"),
        ("from,to,time\na,a,1\n", {"loops": "drop"}, "leaves nothing"),
    ],
)
def test_what_does_not_fit_events_is_refused(file, text, options, message):
    with pytest.raises(cyclemod.InputError, match=message):
        cyclemod.read(file(text), **{"time": "time"} | options)


def test_a_graph_has_no_column_of_times():
    with pytest.raises(cyclemod.InputError, match="time does not apply to a networkx graph"):
        cyclemod.read(nx.DiGraph([(0, 1, {"time": 1})]), time="time")


def test_only_a_column_that_says_so_gives_the_amounts(file):
    rows = "a,b,1,5,77\nb,a,2,3,77\n"
    named = cyclemod.read(file(f"from,to,time,price,token\n{rows}"), time="time")
    with pytest.warns(UserWarning, match="'duration' gave no amounts"):
        other = cyclemod.read(file(f"from,to,time,duration,bike\n{rows}"), time="time", item="bike")
    assert (named.weights.sum(), other.weights.sum()) == (8, 2)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("from,to,amount,time\na,b,5,1\n", "'time'"),
        ("from,to,amount,posted\na,b,5,2024-01-31\n", "'posted'"),
        ("from,to,weight,created_at\na,b,5,1700000000\n", "'created_at'"),
        ("1 2 1700000000\n2 1 1700000005\n", "3"),
        ("from,to,amount,travel_time\na,b,5,1\n", None),
        ("from,to,weight,invoice\na,b,5,1700000000\n", None),
    ],
)
def test_an_unused_column_of_times_is_warned_of(file, text, name):
    for data in [file(text), pd.read_csv(file(text))][: 1 + ("," in text)]:
        with warnings.catch_warnings(action="ignore"):
            doubts = [doubt for doubt in cyclemod.read(data).doubts if "--time" in doubt]
        assert [f"--time {name} " in doubt for doubt in doubts] == [True] * bool(name)


def test_dropped_loops_leave_the_events_too(file):
    events = cyclemod.read(file(ring([1, 2, 4]) + "a,a,3\n"), time="time")
    for network, count in ((events, 2), (cyclemod.read(events, loops="drop"), 1)):
        assert len(cyclemod.decompose(network)) == count
