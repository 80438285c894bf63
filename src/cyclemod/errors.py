"""The errors that users are meant to see."""

from collections.abc import Sequence
from typing import Any


class InputError(ValueError):
    """The data or the options cannot be analysed. The message names the cause."""

    def __init__(self, message: str) -> None:
        # A message may quote a file or another library, and must still be one plain line.
        super().__init__("".join(c if c.isprintable() else " " for c in message))


class NoCycleError(InputError):
    """The input has no cycle, which only a method for the whole network can do without."""


class ConvergenceError(RuntimeError):
    """An iterative solver stopped short of its tolerance."""

    def __init__(self, problem: str, iterations: int, residual: float) -> None:
        super().__init__(problem, iterations, residual)

    def __str__(self) -> str:
        problem, iterations, residual = self.args
        return f"{problem} did not converge: residual {residual:.2g} after {iterations} iterations"


def check_choice(what: str, value: Any, choices: Sequence[str]) -> Any:
    """Return the value if it is one of the choices."""
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(map(repr, choices))}; got {value!r}")
    return value
