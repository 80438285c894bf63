"""The times of events: numbers, or dates that can be read in only one way."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import SHOWN_CHARACTERS, warn
from cyclemod.data.series.frame_time import SPELLINGS
from cyclemod.errors import InputError
from cyclemod.io.tables.columns import unix_unit
from cyclemod.io.tables.dates import (
    DATE,
    TIME_OF_DAY,
    as_text,
    date_parsers,
    is_called_time,
    is_packed_date,
)
from cyclemod.io.tables.delimited import SAMPLE_ROWS, matching
from cyclemod.io.tables.numbers import Blame, looks_numeric, parse_numbers
from cyclemod.io.tables.table import Table, words

_ISO = "write dates as 2024-01-31 or 2024-01-31 14:30:00"


class Times(NamedTuple):
    #: Whole numbers, fractions or NumPy's dates.
    values: Any
    #: That of their differences, if it is known.
    unit: str | None


def times_in_table(table: Table, cells: Any, lines: Any, title: str) -> Times:
    def blame(row: int, cause: str) -> InputError:
        return table.error(f"the time {cause}", int(lines[row]))

    return _of_text(cells, title, blame, partial(table.numbers, lines=lines, what="the time"))


def times_in_frame(column: pd.Series) -> Times:
    def blame(row: int, cause: str) -> InputError:
        return InputError(f"the time in row {row + 1} {cause}")

    title, kind = str(column.name), column.dtype.kind
    if column.isna().any():
        raise blame(int(column.isna().to_numpy().argmax()), "is missing")
    if kind == "M":
        return Times(pd.to_datetime(column, utc=True).dt.tz_localize(None).to_numpy(), "s")
    if kind == "m":
        return Times(column.dt.total_seconds().to_numpy(float), "s")
    if kind in "iuf" and not is_packed_date(title, str(column.iloc[0])):
        return _of_numbers(column.to_numpy(float if kind == "f" else np.int64), title, blame)
    cells = pa.chunked_array([pa.array(as_text(column).str.strip().tolist(), pa.string())])
    return _of_text(cells, title, blame, partial(parse_numbers, blame=blame))


def _of_text(cells: Any, title: str, blame: Blame, numbers: Callable[[Any], Floats]) -> Times:
    sample = cells.take(np.linspace(0, len(cells) - 1, SAMPLE_ROWS).astype(int)).to_pylist()
    usual = sample[len(sample) // 2]
    if looks_numeric(usual) and not (DATE.match(usual) or is_packed_date(title, usual)):
        with suppress(pa.ArrowInvalid):  # A fraction would lose the last digits of nanoseconds.
            return _of_numbers(np.array(pc.cast(cells, pa.int64())), title, blame)
        return _of_numbers(numbers(cells), title, blame)
    if TIME_OF_DAY.match(usual) and not DATE.search(usual):
        raise blame(0, f"is {usual!r}, which has no date; add the date, or give it in seconds")
    has_digits = matching(cells, r"\d")  # pandas would take "now" for a date.
    text = cells.to_pandas().where(has_digits, "")
    readings = [parse(text) for parse in date_parsers(pd.Series(sample))]
    whole = [seconds for seconds in readings if not np.isnan(seconds).any()]
    if not whole:
        rows = [np.isnan(seconds).argmax() for seconds in readings] or [has_digits.argmin()]
        cell = cells[row := int(max(rows))].as_py()[:SHOWN_CHARACTERS]
        raise blame(row, f"is {cell!r}, which cannot be read; {_ISO}" if cell else "is missing")
    if (differs := whole[0] != whole[-1]).any():
        cell = cells[row := int(differs.argmax())].as_py()
        raise blame(row, f"is {cell!r}, where day and month are ambiguous; {_ISO}")
    return Times(np.round(whole[0] * 1e6).astype("datetime64[us]"), "s")


def _of_numbers(values: Any, title: str, blame: Blame) -> Times:
    """The unit is the one that the column's name gives, or that of Unix times of this size."""
    if not (is_finite := np.isfinite(values)).all():
        raise blame(row := int(is_finite.argmin()), f"is {values[row]}, which is no time")
    named = [SPELLINGS[word] for word in words(title) if word in SPELLINGS]
    return Times(values, named[0] if named else unix_unit(values.min(), values.max()))


def warn_of_times(header: Sequence[str] | None, unused: Mapping[int, Sequence[str]]) -> None:
    """Warn of a column of times that was not asked for. `unused` has the columns' first cells."""
    for position, cells in unused.items():
        is_named = header and is_called_time(header[position]) and any(cells)
        if is_named or _are_times(cells, header, position):
            name = repr(header[position]) if header else position + 1
            warn(
                f"Column {name} seems to hold times, which were ignored, so a cycle need not have "
                f"happened in that order. Pass --time {name} to follow the order of time."
            )
            return


def _are_times(cells: Sequence[str], header: Sequence[str] | None, position: int) -> bool:
    if 2 * sum(DATE.match(cell) is not None for cell in cells) > len(cells):
        return True
    # Under another name, numbers of the size of Unix times may as well be ids or amounts.
    is_open = not header or words(header[position])[-1:] in (["at"], ["on"])
    if not (is_open and cells and all(cell.isdecimal() for cell in cells)):
        return False
    return unix_unit(min(map(float, cells)), max(map(float, cells))) is not None
