import pandas as pd
import pytest

import cyclemod
from cyclemod._utils.messages import collected

DATES = ["2023-12-31 23:59", "2024-01-01 00:00", "2024-02-29 12:30", "2024-04-01 00:00"]
UNIX = [int(pd.Timestamp(date).timestamp()) for date in DATES]


def periods(times, period):
    events = pd.DataFrame({"source": range(len(times)), "target": -1, "time": times})
    with collected():
        table = cyclemod.analyse(events, time="time", period=period, method="auto").periods
    return table.query("node != -1").sort_values("node")["period"].tolist()


@pytest.mark.parametrize("times", [DATES, UNIX, [1000 * time for time in UNIX]])
@pytest.mark.parametrize(
    ("period", "names"),
    [
        ("year", ["2023", "2024", "2024", "2024"]),
        ("1month", ["2023-12", "2024-01", "2024-02", "2024-04"]),
        ("3 months", ["2023-10", "2024-01", "2024-01", "2024-04"]),
        ("1w", ["2023-12-25", "2024-01-01", "2024-02-26", "2024-04-01"]),
        ("12h", ["2023-12-31 12:00", "2024-01-01 00:00", "2024-02-29 12:00", "2024-04-01 00:00"]),
    ],
)
def test_dates_follow_the_calendar(times, period, names):
    assert periods(times, period) == names


@pytest.mark.parametrize(
    ("times", "period", "names"),
    [
        ([3, 99, 100, 250], 100, [0, 0, 100, 200]),
        ([1, 30, 31, 60], 30, [1, 1, 31, 31]),
        ([-0.5, 0.1, 0.3], 0.1, [-0.5, 0.1, 0.3]),
        ([2019, 2020, 2022], 1, [2019, 2020, 2022]),
    ],
)
def test_numbers_are_cut_at_multiples(times, period, names):
    assert periods(times, period) == names


@pytest.mark.parametrize(
    ("times", "period", "cause"),
    [
        (DATES, 5, "needs one of the units"),
        (DATES, "1m", "needs one of the units"),
        ([1, 2], "1d", "unknown unit"),
        (DATES[1:], "1y", "all events in one period"),
        (list(range(1001)), 1, "1,001 periods"),
    ],
)
def test_a_period_that_does_not_fit_is_refused(times, period, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        periods(times, period)
