"""Turn the cells of a time column into numbers: plain ones, dates, and times of day."""

import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from cyclemod._utils.arrays import Floats
from cyclemod.data.series.frame_time import SPELLINGS
from cyclemod.io.tables.comments import MARK
from cyclemod.io.tables.table import words

#: Takes text, and returns seconds, with NaN for what it cannot read.
DateParser = Callable[[pd.Series], Floats]

DATE = re.compile(
    r"\d{4}[-/]\d\d?([-/]\d|$)|\d\d?[-/.]\d\d?[-/.](\d{4}|\d\d\b)|\d\d?[- ][A-Z][a-z]{2,8}[- ]\d\d"
)
#: Day and month in either order, a year, and perhaps a time of day.
_EITHER_ORDER = re.compile(
    r"\d\d?(?P<mark>[-/.])\d\d?[-/.](?P<year>\d{4}|\d\d)"
    r"((?P<gap>,? +)\d\d?:\d\d(?P<seconds>:\d\d)?(?P<half> ?[AaPp][Mm])?)?"
)
TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
#: How a column that is called a date may pack it into one number.
PACKED_DATES = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
TIME_WORDS = {"time", "date", "datetime", "timestamp"}
#: Words that leave "time" the time, as "dwell" does not.
FILLERS = {"stamp", "utc", "in", "id", "index", "no", "number"}


def is_called_time(name: str) -> bool:
    """
    >>> is_called_time("Time (ms)"), is_called_time("block_timestamp"), is_called_time("wait_time")
    (True, True, False)
    """
    rest = set(words(name)) - set(SPELLINGS) - FILLERS
    return rest in ({"time"}, {"t"}, {"ts"}) or bool(rest & (TIME_WORDS - {"time"}))


def is_packed_date(title: str, cell: str) -> bool:
    is_called_date = "date" in words(title)
    return is_called_date and len(cell) in PACKED_DATES and bool(re.fullmatch(r"(19|20)\d+", cell))


def seconds(times: pd.Series) -> Floats:
    """Return pandas' dates, periods or durations as seconds."""
    if isinstance(times.dtype, pd.PeriodDtype):
        times = times.dt.to_timestamp()
    plain = (times.dt.tz_convert(None) if getattr(times.dtype, "tz", None) else times).to_numpy()
    return (plain - np.zeros((), plain.dtype)) / np.timedelta64(1, "s")


def as_text(column: pd.Series) -> pd.Series:
    """Return the cells as text, which is empty where one is missing."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    text = column.astype(str).where(column.notna(), "").reset_index(drop=True)
    return text.mask(text.str.match(MARK), "")


def _dates(cells: pd.Series, **how: Any) -> Floats:
    return seconds(pd.to_datetime(cells, errors="coerce", utc=True, **how))


def _durations(cells: pd.Series) -> Floats:
    return seconds(pd.to_timedelta(cells, errors="coerce"))


def _formats(cell: str) -> list[str]:
    """Return the formats that a cell may have. pandas guesses none for a year like 24, or for PM.

    >>> _formats("1/2/24 3:00 PM")
    ['%d/%m/%y %I:%M %p', '%m/%d/%y %I:%M %p']
    """
    if not (found := _EITHER_ORDER.fullmatch(cell)):
        warnings.filterwarnings("ignore", "Parsing dates in")  # Both orders are tried on purpose.
        guessed = {guess_datetime_format(cell, dayfirst=order) for order in (False, True)}
        return sorted(form for form in guessed if form and not re.match("%Y.%d", form))
    year, half, clock = "%Y" if found["year"][2:] else "%y", found["half"], ""
    if found["gap"]:
        clock = found["gap"] + ("%I:%M" if half else "%H:%M") + ":%S" * bool(found["seconds"])
        clock += f"{half[:-2]}%p" if half else ""
    return [found["mark"].join([*order, year]) + clock for order in (("%d", "%m"), ("%m", "%d"))]


def _rival_parsers(first: str) -> Iterator[list[DateParser]]:
    """Yield the ways to read cells like this one, the strictest and quickest first."""
    if first.isdecimal():
        yield [partial(_dates, format=PACKED_DATES[len(first)])]
        return
    yield [partial(_dates, format="ISO8601")]
    if ":" in first and not DATE.match(first):
        yield [_durations]
    yield [partial(_dates, format=form) for form in _formats(first)]
    yield [partial(_dates, format="mixed", dayfirst=order) for order in (False, True)]


def date_parsers(sample: pd.Series) -> list[DateParser]:
    """Return the parsers that read most of these cells: two if day and month could swap."""
    best: list[DateParser] = []
    most = len(sample) // 2
    for rivals in _rival_parsers(sample.iloc[len(sample) // 2]):
        read = max((np.isfinite(parse(sample)).sum() for parse in rivals), default=0)
        if read > most:
            best, most = rivals, read
        if most == len(sample):
            break
    return best
