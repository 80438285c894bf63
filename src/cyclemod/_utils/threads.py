"""Work in threads, with results and messages that do not depend on their number."""

import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import Context, ContextVar
from dataclasses import dataclass
from threading import Event
from typing import Any, Generic, TypeVar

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
#: The outcome and the warnings of each repeat, by its stage and number.
Records = dict[tuple[str, int], tuple[Any, list[str]]]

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


@dataclass(frozen=True)
class Repeats(Generic[Outcome]):
    """task(0) … task(count − 1). Each depends on its number alone, so any job may run it."""

    stage: str
    task: Callable[[int], Outcome]
    count: int

    def __post_init__(self) -> None:
        if self.count < 1:
            raise InputError(f"{self.stage} needs at least 1 run")

    def some(self, numbers: Sequence[int], threads: int | None) -> Records:
        """Run some of them. Their progress is reported as one stage."""

        def listened_to(number: int) -> tuple[Outcome, list[str]]:
            with collected() as messages:
                return self.task(number), list(messages.warnings)

        records: Records = {}
        report_progress(self.stage, 0)
        runs = in_threads(lambda number: Context().run(listened_to, number), numbers, threads)
        for number, record in zip(numbers, runs, strict=True):
            records[self.stage, number] = record
            report_progress(self.stage, len(records) / len(numbers))
        return records

    def outcomes(self, threads: int | None, done: Records | None = None) -> list[Outcome]:
        """Return all outcomes, running those that are not `done`, and sum up their warnings."""
        records, keys = done or {}, [(self.stage, number) for number in range(self.count)]
        records = records | self.some([key[1] for key in keys if key not in records], threads)
        for message, times in Counter(text for key in keys for text in records[key][1]).items():
            warn(f"{self.stage}, in {times} of {self.count} runs: {message}")
        return [records[key][0] for key in keys]
