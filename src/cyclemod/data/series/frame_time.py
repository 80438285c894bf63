"""The time between two frames of a series, and its unit."""

import math
from typing import Any, NamedTuple

#: The unit of a time that names none, and that of a column that only numbers the frames.
NO_UNIT, FRAME_NUMBERS = "time units", "frame numbers"
#: Each unit's length in seconds, and its other spellings.
_UNITS = {
    "fs": (1e-15, "femtosecond"),
    "ps": (1e-12, "picosecond"),
    "ns": (1e-9, "nanosecond"),
    "µs": (1e-6, "us μs microsecond"),
    "ms": (1e-3, "msec millisecond"),
    "s": (1.0, "sec second"),
    "min": (60.0, "minute"),
    "h": (3600.0, "hr hour"),
    "days": (86400.0, "d day"),
    "weeks": (7 * 86400.0, "week"),
    "months": (365.25 / 12 * 86400, "month"),
    "years": (365.25 * 86400, "yr year"),
}
#: The usual spelling of a unit, by each of its spellings in lower case.
SPELLINGS = {unit: unit for unit in _UNITS} | {
    word + plural: unit
    for unit, (_, others) in _UNITS.items()
    for word in others.split()
    for plural in ("", "s" * (len(word) > 1))
}
#: Frame times that are this close are the same, since files round their times.
_SAME = 0.01


class FrameTime(NamedTuple):
    length: float
    unit: str

    @classmethod
    def stored(cls, pair: Any) -> "FrameTime | None":
        """Return it from the form that JSON gives it."""
        return None if pair is None else cls(float(pair[0]), str(pair[1]))

    @classmethod
    def of_seconds(cls, seconds: float) -> "FrameTime":
        """Return it in the largest unit from seconds to days that it fills."""
        filled = (unit for unit in ("days", "h", "min") if seconds > (1 - _SAME) * _UNITS[unit][0])
        unit = next(filled, "s")
        return cls(seconds / _UNITS[unit][0], unit)

    def __str__(self) -> str:
        is_one = self.length == 1 and len(self.unit) > len("min")  # Symbols have no plural.
        return f"{self.length:g} {self.unit.removesuffix('s') if is_one else self.unit}"

    @property
    def seconds(self) -> float | None:
        unit = SPELLINGS.get(self.unit.lower())
        return self.length * _UNITS[unit][0] if unit else None

    def differs(self, other: "FrameTime") -> bool:
        """Whether the two are surely not the same. A time without a unit may have the other's.

        >>> FrameTime(2, "ps").differs(FrameTime(2000, "fs"))
        False
        >>> FrameTime(2, "ps").differs(FrameTime(6, NO_UNIT))
        True
        """
        if self.seconds and other.seconds:
            return not math.isclose(self.seconds, other.seconds, rel_tol=_SAME)
        units = {self.unit, other.unit}
        is_comparable = len(units) == 1 or (NO_UNIT in units and FRAME_NUMBERS not in units)
        return is_comparable and not math.isclose(self.length, other.length, rel_tol=_SAME)
