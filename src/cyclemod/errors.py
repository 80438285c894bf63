"""The errors that users are meant to see."""

from collections.abc import Sequence
from numbers import Real
from typing import Any


class InputError(ValueError):
    """The data or the options cannot be analysed. The message names the cause."""

    def __init__(self, message: str) -> None:
        # A message may quote a file or another library, and must still be one plain line.
        super().__init__("".join(c if c.isprintable() else " " for c in message))


class ConvergenceError(RuntimeError):
    """An iterative solver stopped short of its tolerance."""

    def __init__(self, problem: str, iterations: int, residual: float) -> None:
        super().__init__(problem, iterations, residual)

    def __str__(self) -> str:
        problem, iterations, residual = self.args
        return f"{problem} did not converge: residual {residual:.2g} after {iterations} iterations"


def check_integer(what: str, value: Any, least: int) -> None:
    """Refuse anything but a whole number of at least `least`."""
    if not (isinstance(value, Real) and least <= float(value) and float(value).is_integer()):
        raise InputError(f"{what} must be a whole number of at least {least}, got {value!r}")


def check_positive(what: str, value: Any) -> None:
    if not (isinstance(value, Real) and 0 < float(value) < float("inf")):
        raise InputError(f"{what} must be positive and finite, got {value!r}")


def check_choice(what: str, value: Any, choices: Sequence[Any]) -> None:
    if value not in choices:
        named = ", ".join(repr(choice) for choice in choices if choice is not None)
        raise InputError(f"{what} must be one of {named}; got {value!r}")
