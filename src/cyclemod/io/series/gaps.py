"""Tell the marks of a missing frame, such as NA and −1, from states that look like them."""

import re
from collections.abc import Hashable, Mapping
from typing import Any, Literal

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import listed, warn
from cyclemod.io.tables.comments import MARK, MISSING, SPREADSHEET_ERROR
from cyclemod.io.tables.delimited import matching
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Table

#: Where a name was met: in a file's cells, in an array of numbers, or among Python objects.
Form = Literal["cells", "numbers", "objects"]

#: Numbers that stand for a missing one by custom.
_MINUS_ONE, _NINES = r"-1(\.0*)?", r"-99+(\.0*)?"


def is_mark(cell: str) -> bool:
    return re.match(MARK, cell) is not None


def measurements(table: Table, cells: Any, lines: Ints, what: str) -> Floats:
    """Parse a column of measurements, with NaN for each gap."""
    given = ~matching(cells, f"^$|{MARK}")
    if matching(cells.filter(~given), f"^({SPREADSHEET_ERROR})$").any():
        warn(f"{table.source.name}: a spreadsheet's error values in {what} were read as gaps.")
    values = np.full(len(cells), np.nan)
    values[given] = table.numbers(cells.filter(given), lines[given], what)
    return values


def gap_names(forms: Mapping[Hashable, Form]) -> set[Hashable]:
    """Return the names that stand for gaps, judged by the other states. Warn of each guess."""
    marks = [name for name in forms if isinstance(name, str) and is_mark(name)]
    others = [str(name) for name in forms if name not in marks]
    verdicts: dict[Hashable, bool] = {
        mark: forms[mark] == "cells" and _mark_is_gap(mark, others)
        for mark in marks
        if not (mark == "-" and "+" in others)
    }
    verdicts |= _negative_verdicts(forms, set(others))
    gaps = [name for name, is_gap in verdicts.items() if is_gap]
    # In an array of counting numbers, −1 is the documented way to write a gap.
    if guessed := [str(name) for name in gaps if (name, forms[name]) != (-1, "numbers")]:
        warn(
            f"frames that hold {listed(guessed)} were read as gaps, which no step crosses. If "
            "that is a state, give it another name."
        )
    if kept := [str(name) for name, is_gap in verdicts.items() if not is_gap]:
        warn(
            f"frames that hold {listed(kept)} were read as a state. If they are missing, leave "
            "their cells empty, or pass None in Python."
        )
    return set(gaps)


def _mark_is_gap(mark: str, others: list[str]) -> bool:
    if mark == "NA" and others and all(re.fullmatch("[A-Z]{2}", name) for name in others):
        return False  # One code among others, as for North America or Namibia.
    return bool(re.fullmatch(MISSING, mark) or (others and all(map(looks_numeric, others))))


def _negative_verdicts(forms: Mapping[Hashable, Form], states: set[str]) -> dict[Hashable, bool]:
    """Return whether −1, −999 and the like are gaps. Those that are clearly states are left out."""
    suspects = [name for name in forms if re.fullmatch(f"{_MINUS_ONE}|{_NINES}", str(name))]
    if not suspects:
        return {}
    rest = {re.sub(r"^\+|\.0*$", "", name) for name in states - set(map(str, suspects))}
    signed = any(name.startswith("-") and looks_numeric(name) for name in rest)
    verdicts: dict[Hashable, bool] = {}
    for name in suspects:
        form = forms[name]
        if not re.fullmatch(_MINUS_ONE, str(name)):
            if not signed:
                verdicts[name] = form != "objects" or not isinstance(name, str)
        elif signed or rest == {"1"}:  # Positions on a line, or spins.
            if form == "numbers":
                verdicts[name] = False
        elif rest == {"0", "1"} and form == "numbers":
            warn(
                "−1 in an array is a gap. If the states are −1, 0 and 1, add 1 to them; if not, "
                "NaN marks a gap beyond doubt."
            )
            verdicts[name] = True
        else:
            verdicts[name] = form == "numbers" or (form == "cells" and rest != {"0", "1"})
    return verdicts
