"""Work in threads, with results and messages that do not depend on their number."""

import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import Context, ContextVar
from threading import Event
from typing import TypeVar

from cyclemod._utils.messages import (
    Messages,
    collected,
    note,
    progress_listener,
    report_progress,
    warn,
)
from cyclemod.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_abandoned: ContextVar[Event | None] = ContextVar("abandoned", default=None)


def stop_if_abandoned() -> None:
    """End a long task in `in_threads` once its caller was interrupted."""
    if (abandoned := _abandoned.get()) and abandoned.is_set():
        raise KeyboardInterrupt


def usable_threads(threads: int | None) -> int:
    """None means a thread for each core that we may run on."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return threads or cores or 1


def in_threads(
    task: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None
) -> Iterator[Outcome]:
    """Yield task(item) in the items' order."""
    threads = usable_threads(threads)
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


def heard_in_order(
    task: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None
) -> Iterator[Outcome]:
    """Do as `in_threads`, and pass on the tasks' messages, which a thread cannot do itself."""
    listener = progress_listener.get()

    def listened_to(item: Item) -> tuple[Outcome, Messages]:
        progress_listener.set(listener)
        with collected() as messages:
            return task(item), messages

    heard = Messages()
    for outcome, messages in in_threads(listened_to, items, threads):
        heard.notes |= messages.notes
        heard.warnings |= messages.warnings
        yield outcome
    for message in heard.notes:
        note(message)
    for message in heard.warnings:
        warn(message)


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
