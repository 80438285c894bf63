"""Which column of a table tells the time, and in which unit."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod.data.series.frame_time import FRAME_NUMBERS, NO_UNIT, SPELLINGS
from cyclemod.errors import InputError
from cyclemod.io.series.gaps import is_mark
from cyclemod.io.tables.dates import (
    DATE,
    FILLERS,
    TIME_OF_DAY,
    TIME_WORDS,
    DateParser,
    date_parsers,
    is_packed_date,
)
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import find_column, words
from cyclemod.options import NO_CLOCK

#: The unit of a column that counts the steps of a simulation.
STEPS = "steps"
_COUNTERS = {"frame": FRAME_NUMBERS, "step": STEPS, "timestep": STEPS}
#: Units that may be a column's whole name. An hour or a month alone starts again and again.
_UNITS_ALONE = {
    *("year", "years", "day", "days", "hours", "minutes"),
    *("seconds", "sec", "ms", "ns", "ps"),
}
#: Columns that spell a date together, each with the text that precedes it.
_CALENDAR = {"year": "", "month": "-", "day": "-", "hour": " ", "minute": ":", "second": ":"}
#: Beside one of these, a year is only part of the time.
_PARTS_OF_YEAR = {"month", "day", "doy", "week", "quarter", "season"}
#: A column that may be something else is the time if this share of its changes go one way.
_ONE_WAY = 0.75
#: If its name says little or nothing, it needs so many changes to show that.
_FEWEST_CHANGES = 10
#: Times rank before counters, and those before a column without a name.
_FIRST, _COUNTER, _LAST = range(3)


@dataclass(frozen=True)
class TimeColumn:
    """One column of times, or several that spell them together."""

    #: Each column's position, and the text that joins it to the one before.
    parts: Mapping[int, str]
    title: str
    #: The unit of its numbers, or None for dates and times of day.
    unit: str | None
    parsers: tuple[DateParser, ...] = ()
    #: Whether it starts again at midnight.
    is_time_of_day: bool = False

    def text(self, column: Callable[[int], pd.Series]) -> pd.Series:
        """Join its parts. The text is empty where one of them is."""
        cells = [column(position) for position in self.parts]
        joined = cells[0]
        for part, joint in zip(cells[1:], list(self.parts.values())[1:], strict=True):
            is_hour = joint == " " and ":" not in self.parts.values()
            minutes = ":00" if is_hour and part.str.len().max() < 3 else ""
            is_given = (joined != "") & (part != "")
            joined = (joined + joint + part.str.zfill(2) + minutes).where(is_given, "")
        return joined


def find_time_column(
    header: list[str] | None, sample: pd.DataFrame, runs: Any, wanted: str | None
) -> TimeColumn | None:
    """Return the time column. `sample` has the first cells of the unused columns, by position."""
    if wanted == NO_CLOCK:
        return None
    sample = sample.mask(sample.map(is_mark).astype(bool), "")
    if wanted:
        position = find_column(header, int(sample.columns.max()) + 1, wanted, "--clock")
        if found := _readable(_single(header, position), sample):
            return found
        raise InputError(f"the column {wanted!r} for --clock holds neither numbers nor dates")
    ranked = []
    for rank, fewest_changes, candidate in _candidates(header, sample, has_runs=runs is not None):
        if found := _readable(candidate, sample):
            changes = _changes(found, sample, runs)
            if fewest_changes is None or _runs_one_way(changes, fewest_changes, even=rank == _LAST):
                # The finest of the best kind wins, unless it stands still, as a date of birth does.
                ranked.append(((not len(changes), rank, -len(changes)), found))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _candidates(
    header: list[str] | None, sample: pd.DataFrame, *, has_runs: bool
) -> Iterator[tuple[int, int | None, TimeColumn]]:
    """Yield each with its rank and the changes that it must show, or None if its name will do."""
    names = {k: words(header[k]) if header else [] for k in sample.columns}
    alone = {name[0]: k for k, name in names.items() if len(name) == 1}
    firsts = {k: next(filter(None, cells), "") for k, cells in sample.items()}
    dates = [k for k in names if DATE.match(firsts[k])]
    hours = [k for k in names if TIME_OF_DAY.match(firsts[k])]
    hours += [alone["hour"]] if "hour" in alone else []
    if dates and hours and ":" not in firsts[dates[0]]:
        yield _FIRST, None, _joined(header, {dates[0]: "", hours[0]: " "})
    calendar = {}
    for part, joint in _CALENDAR.items():
        if part not in alone:
            break
        calendar[alone[part]] = joint
    if len(calendar) > 1:
        yield _FIRST, None, _joined(header, calendar)
    is_split_year = len(_PARTS_OF_YEAR.union(["year"]).intersection(alone)) > 1
    for k, name in names.items():
        column, rest = _single(header, k), set(name) - set(SPELLINGS) - FILLERS
        if rest and rest <= TIME_WORDS:
            yield _FIRST, None, column
        elif k in dates or (rest == {"t"} and header and not header[k].startswith("T")):
            yield _FIRST, 0, column  # A capital T is a temperature.
        elif rest & TIME_WORDS or ("".join(name) in _UNITS_ALONE and not is_split_year):
            yield _FIRST, _FEWEST_CHANGES if rest else 0, column
        elif rest and rest <= set(_COUNTERS) | TIME_WORDS:
            yield _COUNTER, 0, column
        elif not name and k == min(names) and not (header and has_runs):
            yield _LAST, _FEWEST_CHANGES, column  # A saved index numbers all runs together.


def _single(header: list[str] | None, position: int) -> TimeColumn:
    name = header[position] if header else ""
    parts = words(name)
    units = [SPELLINGS[word] for word in parts if word in SPELLINGS]
    units += [_COUNTERS[word] for word in parts if word in _COUNTERS]
    units.append(FRAME_NUMBERS if header and not name else NO_UNIT)
    return TimeColumn({position: ""}, repr(name) if name else str(position + 1), units[0])


def _joined(header: list[str] | None, parts: dict[int, str]) -> TimeColumn:
    return TimeColumn(parts, " + ".join(_single(header, k).title for k in parts), None)


def _readable(column: TimeColumn, sample: pd.DataFrame) -> TimeColumn | None:
    """Return the column with its parsers, or None if most of its cells hold no time."""
    if not set(column.parts) <= set(sample.columns):
        raise InputError("--clock must be another column than --column and --trajectory")
    cells = column.text(sample.__getitem__)
    given, cells = (cells != "").sum(), cells[cells.str.contains(r"\d")]
    if 2 * len(cells) <= given:
        return None
    middle = cells.iloc[len(cells) // 2]
    if is_packed_date(column.title, middle) and (parsers := date_parsers(cells)):
        return replace(column, unit=None, parsers=tuple(parsers))
    if looks_numeric(middle) and not DATE.match(middle):
        return column
    if not (re.search(r"\d.*[-/:. ].*\d|\d{4}", middle) and (parsers := date_parsers(cells))):
        return None
    is_time_of_day = bool(TIME_OF_DAY.match(middle))
    return replace(column, unit=None, parsers=tuple(parsers), is_time_of_day=is_time_of_day)


def _changes(column: TimeColumn, sample: pd.DataFrame, runs: Any) -> Floats:
    """Return the steps of its time within the runs of the sample, without those of zero."""
    cells = column.text(sample.__getitem__)
    if column.parsers:
        times = min((parse(cells) for parse in column.parsers), key=lambda x: np.isnan(x).sum())
    else:
        times = pd.to_numeric(cells.str.replace(",", "."), errors="coerce").to_numpy(float)
    times = pd.Series(np.where(np.isfinite(times), times, np.nan))
    steps = (times if runs is None else times.groupby(runs)).diff().dropna().to_numpy()
    return np.asarray(steps[steps != 0])


def _runs_one_way(changes: Floats, fewest: int, *, even: bool) -> bool:
    rises = np.count_nonzero(changes > 0)
    if len(changes) < fewest or max(rises, len(changes) - rises) < _ONE_WAY * len(changes):
        return False
    return not even or 2 * np.isclose(changes, np.median(changes), 0.1, 0).sum() > len(changes)
