"""Which columns are angles, and their periods: as the user or the file declares them."""

import math
import re

from cyclemod._utils.messages import listed
from cyclemod.errors import InputError
from cyclemod.options import SequenceOptions

_MULTIPLE_OF_PI = re.compile(r"(?i)\s*([+-]?)([\d.]*)\s*\*?\s*(?:pi|π)\s*(?:/\s*([1-9]\d*))?\s*")
#: How PLUMED gives the ends of a periodic column.
_END = re.compile(r"\s*#!\s*SET\s+(min|max)_(\S+)\s+(\S+)")
#: Periods that are this close are the same, as 6.28 and 2π are.
_SAME = 1e-3


def _number(text: str) -> float | None:
    try:
        if found := _MULTIPLE_OF_PI.fullmatch(text):
            return float(found[1] + (found[2] or "1")) * math.pi / int(found[3] or 1)
        return float(text)
    except ValueError:
        return None


def split_period(argument: str) -> tuple[str, float | None]:
    """Return the column of COLUMN[:PERIOD], and the period if there is one.

    >>> split_period("phi:360"), split_period("a:b"), round(split_period("phi:2pi")[1], 2)
    (('phi', 360.0), ('a:b', None), 6.28)
    """
    column, colon, period = argument.rpartition(":")
    number = _number(period) if colon else None
    if number is not None and not 0 < number < math.inf:
        raise InputError(f"--periodic needs a positive period, got {argument!r}")
    return (argument, None) if number is None else (column, number)


def refuse_unread_periods(header: list[str] | None, options: SequenceOptions) -> None:
    """A column's name may hold a colon, so only the header shows a period that is misspelled."""
    for column, _ in map(split_period, options.periodic):
        if ":" in column and column not in (header or ()):
            raise InputError(
                f"there is no column {column!r} for --periodic, and {column.rpartition(':')[2]!r} "
                "is no period; give a number, such as 360 or 2pi"
            )


def declared_periods(comments: list[str]) -> dict[str, float]:
    """Return the period of each column whose two ends the comments give."""
    ends = {(found[1], found[2]): _number(found[3]) for found in map(_END.match, comments) if found}
    pairs = {name: (ends.get(("min", name)), ends.get(("max", name))) for _, name in ends}
    return {
        name: high - low
        for name, (low, high) in pairs.items()
        if low is not None and high is not None and 0 < high - low < math.inf
    }


def periods_of(
    names: list[str], options: SequenceOptions, declared: list[dict[str, float]]
) -> tuple[float | None, ...]:
    """Return each column's period: 0 if it is no angle, and None for an angle that has none yet."""
    # A column may be given as it was to --column, such as by its number in the file.
    aliases = options.column or [str(k + 1) for k in range(len(names))]
    places = {name: k for spelled in (aliases, names) for k, name in enumerate(spelled)}
    periods: list[float | None] = [0.0] * len(names)
    for column, period in map(split_period, options.periodic):
        if column not in places:
            raise InputError(
                f"--periodic {column!r} is not among the columns read: {listed(names)}"
            )
        periods[places[column]] = period
    for k, name in enumerate(names):
        for period in (of_file[name] for of_file in declared if name in of_file):
            if (stated := periods[k]) and not math.isclose(stated, period, rel_tol=_SAME):
                raise InputError(
                    f"a file declares the period {period:g} for {name!r}, and --periodic or "
                    f"another file gives it {stated:g}"
                )
            periods[k] = period
    return tuple(periods)
