"""Processor time, which unlike the clock ignores the other jobs of a workflow."""

import os
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def _seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Stopwatch:
    """Unless it is `on`, every call takes no time, so that results are the same on every rerun."""

    def __init__(self, on: bool) -> None:
        self.on, self.warm = on, False

    def __call__(self, call: Callable[[], Result]) -> tuple[Result, float]:
        if self.on and not self.warm:  # The first call loads compiled code.
            call()
            self.warm = True
        before, result = _seconds(), call()
        return result, self.on * (_seconds() - before)
