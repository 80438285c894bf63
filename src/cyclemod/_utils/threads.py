"""Work in threads, with results and messages that do not depend on their number."""

import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import Context, ContextVar
from threading import Event
from typing import TypeVar

from cyclemod._utils.messages import collected, report_progress, warn
from cyclemod.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_abandoned: ContextVar[Event | None] = ContextVar("abandoned", default=None)


def stop_if_abandoned() -> None:
    """End a long task in `in_threads` once its caller was interrupted."""
    if (abandoned := _abandoned.get()) and abandoned.is_set():
        raise KeyboardInterrupt


def in_threads(
    task: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None
) -> Iterator[Outcome]:
    """Yield task(item) in the items' order. None means a thread for each core we may run on."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = threads or usable or 1
    if threads == 1:
        yield from map(task, items)
        return
    abandoned = Event()
    waiting: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(threads, initializer=_abandoned.set, initargs=(abandoned,))
    try:
        for item in items:
            waiting.append(pool.submit(task, item))
            if len(waiting) > 2 * threads:  # Few results wait in memory.
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def repeat(
    stage: str, task: Callable[[int], Outcome], count: int, threads: int | None
) -> list[Outcome]:
    """Return task(0) … task(count − 1). Their progress and warnings are reported as one stage."""
    if count < 1:
        raise InputError(f"{stage} needs at least 1 run")

    def listened_to(number: int) -> tuple[Outcome, list[str]]:
        with collected() as messages:
            return task(number), list(messages.warnings)

    outcomes, warned = [], Counter[str]()
    report_progress(stage, 0)
    for outcome, own in in_threads(lambda k: Context().run(listened_to, k), range(count), threads):
        outcomes.append(outcome)
        warned.update(own)
        report_progress(stage, len(outcomes) / count)
    for message, times in warned.items():
        warn(f"{stage}, in {times} of {count} runs: {message}")
    return outcomes
