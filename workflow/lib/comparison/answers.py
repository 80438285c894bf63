"""What a method answered on one network, and how long it took."""

import json
import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from cyclemod._utils.arrays import Ints
from cyclemod._utils.atomic import replacing

#: "levels" holds one list of labels for each partition that the method offers.
Answer = dict[str, Any]


def processor_seconds() -> float:
    """Count child processes too. Unlike the clock, this ignores the other jobs of a workflow."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def timed(call: Callable[[], Ints]) -> Answer:
    before = processor_seconds()
    levels = call()
    return {"levels": levels.tolist(), "seconds": processor_seconds() - before}


def save_answers(answers: Mapping[str, Answer], path: str | Path) -> None:
    with replacing(path) as temporary:
        temporary.write_text(json.dumps(answers))
