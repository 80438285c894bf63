"""The durations that options give, in the unit of the events' times, and periods of that length."""

from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, significant
from cyclemod._utils.values import split_time
from cyclemod.data.series.frame_time import NO_UNIT, SPELLINGS, FrameTime
from cyclemod.errors import InputError
from cyclemod.io.tables.columns import unix_unit
from cyclemod.io.tables.times import Times

#: These are units only in a duration. In a column's name they may mean anything.
_ABBREVIATIONS = {"w": "weeks", "mo": "months", "y": "years"}
#: From the first day of Unix time to the first Monday.
_TO_MONDAY = np.timedelta64(4, "D")
#: NumPy's name for each unit to which the name of a period is cut, the coarsest first.
_PRECISIONS = ("Y", "M", "D", "m", "s", "us")


def _parsed(given: str) -> FrameTime:
    length, unit = split_time(given)
    return FrameTime(length, (SPELLINGS | _ABBREVIATIONS).get(unit.lower(), unit))


def length_of(flag: str, given: str, times: Times) -> float:
    """Return a duration in the unit of the times."""
    time = _parsed(given)
    if time.unit == NO_UNIT and times.values.dtype.kind != "M":
        return time.length
    if time.seconds is None:
        units = "s, min, h, d, weeks, months or years"
        raise InputError(f"{flag} needs one of the units {units}; got {given!r}")
    if not (times.unit and (length := FrameTime(1, times.unit).seconds)):
        raise InputError(
            f"the times are numbers of an unknown unit, so {given!r} cannot be converted; give "
            f"{flag} as a plain number in their unit"
        )
    return time.seconds / length


def periods_of(given: str, times: Times) -> tuple[Ints, list[Any]]:
    """Number the periods that hold an event, and name each by its start.

    >>> periods_of("1month", Times(np.array(["2024-01-31", "2024-03-01"], "M8[D]"), "s"))
    (array([0, 1], dtype=int32), ['2024-01', '2024-03'])
    """
    length, time, values = length_of("--period", given, times), _parsed(given), times.values
    is_unix = values.dtype.kind != "M" and times.unit == unix_unit(values.min(), values.max())
    if is_unix and time.unit != NO_UNIT:
        values = pd.to_datetime(values, unit=str(times.unit).replace("µ", "u")).to_numpy()
    are_dates = values.dtype.kind == "M"
    starts = _of_dates(values, time) if are_dates else _of_numbers(values, length)
    numbers, distinct = pd.factorize(starts, sort=True)
    if len(distinct) > limits.PERIODS:
        raise InputError(
            f"--period {given} gives {len(distinct):,} periods, and the limit is "
            f"{limits.PERIODS:,}; choose a longer one"
        )
    if len(distinct) < 2:
        raise InputError(f"--period {given} holds all events in one period; choose a shorter one")
    return numbers.astype(np.int32), _date_names(distinct) if are_dates else _plain(distinct)


def _of_numbers(values: Any, length: float) -> Any:
    """Periods start at multiples of their length, unless whole times fill them, as 1 to 30 do."""
    low, high = values.min(), values.max()
    is_whole = float(length).is_integer() and not (values % 1).any()
    if is_whole and length < 2**62:
        step = int(length)
        return values - (values - low * ((high - low + 1) % step == 0)) % step
    # Rounding first keeps 0.3 in the period that starts there.
    return np.floor(significant(values / length, 14)) * length


def _of_dates(dates: Any, time: FrameTime) -> Any:
    """Months and years are the calendar's. Weeks start on Monday, and all else at midnight."""
    months = time.length * {"months": 1, "years": 12}.get(time.unit, np.nan)
    if float(months).is_integer():
        counts = dates.astype("M8[M]").astype(np.int64) + 12 * 1970
        first = counts.min() - counts.min() % (months if 12 % months == 0 else 12)
        return (first + (counts - first) // months * months - 12 * 1970).astype(int).view("M8[M]")
    dates, day = dates.astype("M8[us]"), dates.min().astype("M8[D]")
    if time.unit == "weeks":
        day = (day - _TO_MONDAY).astype("M8[W]") + _TO_MONDAY
    step = np.timedelta64(int(np.clip(round(1e6 * (time.seconds or 0)), 1, 2**62)), "us")
    return dates - (dates - day) % step


def _date_names(starts: Any) -> list[str]:
    unit: Any = next(unit for unit in _PRECISIONS if (starts.astype(f"M8[{unit}]") == starts).all())
    return [name.replace("T", " ") for name in np.datetime_as_string(starts, unit).tolist()]


def _plain(starts: Any) -> list[Any]:
    if not (starts % 1).any():
        return list(map(int, starts))
    return [float(f"{start:.14g}") for start in starts]
