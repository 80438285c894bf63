"""What one stage hands to the next: pickles, end to end, so that one at a time is in memory.

Only the workflow writes and reads these files, and it writes them again when the code changes.
"""

import pickle
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from cyclemod import Cycles


def save_items(items: Iterable[Any], path: str | Path) -> None:
    with Path(path).open("wb") as file:
        for item in items:
            pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)


def load_items(path: str | Path) -> Iterator[Any]:
    with Path(path).open("rb") as file:
        while file.peek(1):
            yield pickle.load(file)


def exact_cycles(path: str) -> Cycles:
    """Return the first of an input's runs, where the study has exact weights."""
    cycles: Cycles = next(load_items(path)).cycles
    return cycles
