"""Progress, notes and warnings: how work deep in the library speaks to the user."""

import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

#: The names that a message lists, and the characters of each, so that it stays one readable line.
SHOWN_NAMES, SHOWN_CHARACTERS = 12, 40


@dataclass
class Messages:
    """Each message once, in the order in which they were first said."""

    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)


#: Called with a stage's name and the share of it that is done, or None where that is unknown.
progress_listener: ContextVar[Callable[[str, float | None], None] | None] = ContextVar(
    "progress_listener", default=None
)
#: Messages name an option by its flag. This rewrites them for whoever called, if that is set.
option_spelling: ContextVar[Callable[[str], str] | None] = ContextVar(
    "option_spelling", default=None
)
_collector: ContextVar[Messages | None] = ContextVar("collector", default=None)


def listed(names: list[str]) -> str:
    shown = ", ".join(repr(name[:SHOWN_CHARACTERS]) for name in names[:SHOWN_NAMES])
    return shown + (", …" if len(names) > SHOWN_NAMES else "")


def report_progress(stage: str, done: float | None = None) -> None:
    """Tell whoever listens how far a stage has come."""
    if listener := progress_listener.get():
        listener(stage, done)


def _spelled(message: str) -> str:
    spell = option_spelling.get()
    return spell(message) if spell else message


def note(message: str) -> None:
    """Report a choice that leaves the result as good, such as that of a slower solver."""
    if messages := _collector.get():
        messages.notes[message] = None
    else:
        logging.getLogger("cyclemod").info(_spelled(message))


def warn(message: str) -> None:
    """Report something that may have changed the result."""
    if messages := _collector.get():
        messages.warnings[message] = None
    else:
        warnings.warn(_spelled(message), stacklevel=2)


@contextmanager
def collected() -> Iterator[Messages]:
    """Keep notes and warnings for the caller, in place of logging them and raising them."""
    token = _collector.set(messages := Messages())
    try:
        yield messages
    finally:
        _collector.reset(token)
