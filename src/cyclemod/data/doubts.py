"""Keep the warnings of reading with what was read, so that later stages can repeat them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from cyclemod._utils.messages import collected, note, warn

Read = TypeVar("Read", bound=Any)


def with_doubts(step: Callable[[Any, Any], Read], data: Any, options: Any) -> Read:
    """Pass on what the step has to say, each thing once, and add its warnings to `doubts`."""
    try:
        with collected() as messages:
            result = step(data, options)
    finally:
        for message in messages.notes:
            note(message)
        for message in messages.warnings:
            warn(message)
    return replace(result, doubts=tuple(dict.fromkeys([*result.doubts, *messages.warnings])))
