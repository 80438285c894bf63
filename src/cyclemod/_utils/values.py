"""The kinds of value that an option can take, each as Python, the command and a config see it."""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from numbers import Real
from typing import Any

from cyclemod._utils import limits
from cyclemod.errors import InputError, check_choice

_SPELLED_OUT = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class Values:
    #: Takes the option's flag and a value; returns the value in plain form, or raises InputError.
    check: Callable[[str, Any], Any]
    #: The same in JSON Schema.
    schema: dict[str, Any]
    #: What stands for the value in --help.
    metavar: str = ""
    #: The type that the command parses.
    typed: Any = str


def _number(value: Any) -> Any:
    """Read text, as the command gets it, as a number. Anything that is none becomes NaN."""
    for convert in (int, float) if isinstance(value, str) else ():
        with suppress(ValueError):
            return convert(value)
    return value if isinstance(value, Real) else math.nan


def whole(least: int, most: int | None = None) -> Values:
    def check(flag: str, value: Any) -> int:
        number = _number(value)
        if not (least <= number < math.inf and number == int(number)):
            raise InputError(f"{flag} must be a whole number of at least {least}, got {value!r}")
        limits.check(flag, number, most or number)
        return int(number)

    return Values(check, {"type": "integer", "minimum": least}, "N")


def or_auto(values: Values) -> Values:
    """The same values, or "auto" to leave the choice to us."""

    def check(flag: str, value: Any) -> Any:
        return value if isinstance(value, str) and value == "auto" else values.check(flag, value)

    return Values(check, {"anyOf": [values.schema, {"const": "auto"}]}, f"{values.metavar}|auto")


def one_of(choices: Iterable[str]) -> Values:
    listed = list(choices)
    return Values(
        lambda flag, value: check_choice(flag, value, listed), {"enum": listed}, "|".join(listed)
    )


def text(metavar: str) -> Values:
    return Values(lambda _, value: str(value), {"type": ["string", "integer"]}, metavar)


def _positive(flag: str, value: Any) -> float:
    if not 0 < _number(value) < math.inf:
        raise InputError(f"{flag} must be positive and finite, got {value!r}")
    return float(value)


def _scale(flag: str, value: Any) -> float | str:
    if value != "auto" and not _number(value) > 0:
        raise InputError(f"{flag} must be positive, and a number or auto; got {value!r}")
    return value if value == "auto" else float(value)


def split_time(time: str) -> tuple[float, str]:
    """Return the number and the unit.

    >>> split_time("0.2 ns"), split_time("1e-3")
    ((0.2, 'ns'), (0.001, 'time units'))
    """
    found = re.fullmatch(r"\s*([0-9.]+(?:[eE][+-]?[0-9]+)?)\s*([^\W\d_]*)\s*", time)
    return (float(_number(found[1])), found[2] or "time units") if found else (math.nan, "")


def _time(flag: str, value: Any) -> str:
    if not 0 < split_time(str(value))[0] < math.inf:
        raise InputError(f"{flag} must be a positive time, such as 0.2 or 0.2ns; got {value!r}")
    return str(value)


def _duration(flag: str, value: Any) -> str:
    text = f"{value.total_seconds()}s" if isinstance(value, timedelta) else str(value)
    text = f"1{text}" if text.isalpha() else text  # "month" is one month.
    if not 0 < split_time(text)[0] < math.inf:
        raise InputError(f"{flag} must be a positive duration, such as 12h or 3d; got {value!r}")
    return text


def _delimiter(flag: str, value: Any) -> str:
    character = _SPELLED_OUT.get(value, str(value))
    if len(character) != 1 or character in '"\r\n':
        raise InputError(f"{flag} must be one character or 'tab', got {value!r}")
    return character


def _columns(_flag: str, value: Any) -> tuple[str, ...]:
    names = tuple(map(str, [value] if isinstance(value, str | Real) else value))
    if len(set(names)) < len(names):
        raise InputError("a column is named twice")
    return names


def _coordinates(_flag: str, value: Any) -> Any:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else value


SWITCH = Values(lambda _, value: bool(value), {"type": "boolean"}, typed=bool)
#: A switch that can also be left to us.
YES_OR_NO = Values(lambda _, value: value, {"type": "boolean"}, typed=bool)
POSITIVE = Values(_positive, {"type": "number", "exclusiveMinimum": 0}, "X")
SCALE = Values(_scale, {"anyOf": [POSITIVE.schema, {"const": "auto"}]}, "L|auto")
DELIMITER = Values(_delimiter, {"type": "string"}, "CHAR")
TIME = Values(_time, {"type": ["number", "string"]}, "TIME")
DURATION = Values(_duration, TIME.schema, "DURATION")
COLUMN = text("COLUMN")
COLUMNS = Values(_columns, {"type": ["string", "integer", "array"]}, "COLUMN", list[str])
ANGLES = replace(COLUMNS, metavar="COLUMN[:PERIOD]")
#: Groups of nodes: a file in the command and a config, and sets or a mapping in Python.
GROUPS = Values(lambda _, value: value, {"type": "string"}, "FILE[:COLUMN]")
#: A file, or in Python also a DataFrame, a mapping or a graph.
TABLE = Values(lambda _, value: value, {"type": "string"}, "FILE")
#: Two columns, or in Python also a mapping from node to (x, y).
COORDINATES = Values(_coordinates, {"type": ["string", "array"]}, "X,Y")
