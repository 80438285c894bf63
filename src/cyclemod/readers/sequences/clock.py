"""Check that the rows of a table run forwards in time, where a column tells the time."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod.readers.tables.table import words

#: A clock's name has one of the first words, and no others than these: "dwell time" is none.
_CLOCKS = {"t", "time", "date", "datetime", "timestamp", "timestep", "frame", "step", "year"}
_UNITS = {"fs", "ps", "ns", "us", "µs", "ms", "s", "sec", "seconds", "min", "h", "days", "utc"}
_COUNTERS = {"id", "index", "no", "number", "stamp"}
_YEAR_FIRST = r"^(\d{4})[-/](\d\d?)[-/](\d\d?)"
_YEAR_LAST = r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4})"
_TIME_OF_DAY = r"^(\d\d?:\d\d)"
#: A column without a name is a clock if this share of at least so many ticks are the same.
_REGULAR, _FEWEST_TICKS = 0.9, 10


@dataclass
class _Reading:
    """What the times show under one order of day and month."""

    day_first: bool
    unread: int = 0
    forwards: int = 0
    backwards: int = 0
    #: The line and the column of the first step back.
    first: tuple[int, int] | None = None
    latest: dict[Hashable, Floats] = field(default_factory=dict)

    def follow(self, columns: list[Any], runs: Any, lines: Ints) -> None:
        times = np.column_stack([_times(cells, self.day_first) for cells in columns])
        self.unread += int(np.isnan(times).sum())
        known = np.flatnonzero(~np.isnan(times).all(axis=1))
        if not len(known):
            return
        codes, names = np.zeros(len(times), int), [runs]
        if isinstance(runs, np.ndarray):
            codes, names = pd.factorize(runs, use_na_sentinel=False)
        order = known[np.argsort(codes[known], kind="stable")]
        times, codes, lines = times[order], codes[order], lines[order]
        before = np.roll(times, 1, axis=0)
        for first, last in pairwise([*np.flatnonzero(np.diff(codes, prepend=-1)), len(codes)]):
            name = names[codes[first]]
            before[first] = self.latest.get(name, np.nan)
            self.latest[name] = times[last - 1].copy()
        # The first column that changes decides, so a time of day may fall as the date rises.
        ticks = (times > before).astype(int) - (times < before)
        deciding = (ticks != 0).argmax(axis=1)
        ticks = ticks[np.arange(len(ticks)), deciding]
        back = np.flatnonzero(ticks < 0)
        self.forwards += int((ticks > 0).sum())
        self.backwards += len(back)
        if len(back) and self.first is None:
            earliest = back[lines[back].argmin()]
            self.first = int(lines[earliest]), int(deciding[earliest])


class Clock:
    """Follows the time columns of one table, within each of its trajectories."""

    def __init__(self, names: list[str] | None, samples: Mapping[int, list[str]]) -> None:
        """`samples` holds the first cells of each column that may be a clock."""
        firsts = {k: next(filter(None, cells), "") for k, cells in samples.items()}
        dates = [k for k in samples if re.match(f"{_YEAR_FIRST}|{_YEAR_LAST}", firsts[k])]
        named = [k for k in samples if names and _names_a_clock(names[k])]
        years = [k for k in named if names and words(names[k]) == ["year"]]
        unnamed = [k for k in samples if not (names and names[k]) and _is_regular(samples[k])]
        if years and not dates and len(named) > 1:
            named = years  # The months and days between the year and the time are not followed.
        #: The columns to pass to `follow`, with the largest unit first.
        self.columns = list(dict.fromkeys([*dates, *named])) or unnamed[:1]
        self.names = [repr(names[k]) if names and names[k] else f"{k + 1}" for k in self.columns]
        either_order = any(re.match(_YEAR_LAST, firsts[k]) for k in dates)
        self.readings = [_Reading(False), _Reading(True)] if either_order else [_Reading(False)]

    def follow(self, columns: list[Any], runs: Any, lines: Ints) -> None:
        """Take the next rows: their time columns, trajectories and line numbers."""
        for reading in self.readings if columns else ():
            reading.follow(columns, runs, lines)

    def report(self, title: str, unit: str) -> None:
        best = min(self.readings, key=lambda reading: (reading.unread, reading.backwards))
        if best.first is None:
            return
        line, column = best.first
        subject = f"{title}: the time in column {self.names[column]}"
        if best.backwards > best.forwards:
            warn(
                f"{subject} falls, from {unit} {line} on. Rows are read from the top, so the "
                "cycles come out reversed. Sort the rows by rising time."
            )
        else:
            warn(
                f"{subject} steps back at {unit} {line} ({best.backwards:,} in all), and a step "
                "across that is false. Sort the rows by time, or name the runs with --trajectory."
            )


def _names_a_clock(name: str) -> bool:
    own = set(words(name))
    return bool(own & _CLOCKS) and own <= _CLOCKS | _UNITS | _COUNTERS


def _is_regular(cells: list[str]) -> bool:
    ticks = np.diff(_times(pa.array(cells, pa.string()), False))
    counts = Counter(f"{tick:.3g}" for tick in ticks[np.isfinite(ticks) & (ticks != 0)])
    return len(ticks) >= _FEWEST_TICKS and max(counts.values(), default=0) >= _REGULAR * len(ticks)


def _times(cells: Any, day_first: bool) -> Floats:
    """Return a Series or Arrow text as numbers that rise with time, or NaN."""
    if isinstance(cells, pd.Series):
        if cells.dtype.kind in "iuf":
            values = cells.to_numpy(float, na_value=np.nan)
            return np.where(np.isfinite(values), values, np.nan)
        if cells.dtype.kind in "mM":
            return _seconds(cells)
        cells = pa.array(list(map(str, cells)), pa.string())
    if not pc.any(pc.match_substring_regex(cells, r"\d[-/:]\d|\.\d+\.")).as_py():
        text = pc.replace_substring(cells, ",", ".")
        numeric = pc.match_substring_regex(text, r"^-?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$")
        return np.array(pc.cast(pc.if_else(numeric, text, "nan"), pa.float64()))
    for pattern, iso in (
        (_YEAR_LAST, r"\3-\2-\1" if day_first else r"\3-\1-\2"),
        (_TIME_OF_DAY, r"2000-01-01 \1"),
    ):
        cells = pc.replace_substring_regex(cells, pattern, iso)
    return _seconds(pd.to_datetime(cells.to_pandas(), format="ISO8601", errors="coerce", utc=True))


def _seconds(times: pd.Series) -> Floats:
    plain = (times.dt.tz_convert(None) if getattr(times.dtype, "tz", None) else times).to_numpy()
    return (plain - np.zeros((), plain.dtype)) / np.timedelta64(1, "s")
