"""Keep a reader's warnings with what it read, so that later stages can repeat them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from cyclemod._utils.messages import collected, note, warn
from cyclemod.network import Network
from cyclemod.series.trajectories import Trajectories

Read = TypeVar("Read", Network, Trajectories)


def with_doubts(reader: Callable[[Any, Any], Read], data: Any, options: Any) -> Read:
    """Say what the reader has to say, each thing once, and keep its warnings as `doubts`."""
    try:
        with collected() as messages:
            result = reader(data, options)
    finally:
        for message in messages.notes:
            note(message)
        for message in messages.warnings:
            warn(message)
    return replace(result, doubts=tuple(messages.warnings))
