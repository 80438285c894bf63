"""Compiling, threads and progress: how work runs, never what it returns."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import Context, ContextVar
from functools import cache
from threading import Event
from typing import Any, TypeVar, cast

import numba
import scipy.linalg  # noqa: F401  Loads SciPy's own BLAS, so that the controller finds it.
from threadpoolctl import ThreadpoolController

from cyclemod.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

#: Called with a stage's name and the share of it that is done, or None where that is unknown.
progress_listener: ContextVar[Callable[[str, float | None], None] | None] = ContextVar(
    "progress_listener", default=None
)
_abandoned: ContextVar[Event | None] = ContextVar("abandoned", default=None)


def kernel(function: Function) -> Function:
    """Compile a function on first use, and cache it where a cache can be written.

    numba watches only a kernel's own file, so kernels that call each other share a file.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))


def report_progress(stage: str, done: float | None = None) -> None:
    """Tell whoever listens how far a stage has come."""
    if listener := progress_listener.get():
        listener(stage, done)


def thread_count(threads: int | None) -> int:
    """Return the number of threads to use; None means one for each core we may run on."""
    if threads is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads must be at least 1, got {threads}")
    return threads


def stop_if_abandoned() -> None:
    """End a long task in `in_threads` once its caller was interrupted."""
    if (abandoned := _abandoned.get()) and abandoned.is_set():
        raise KeyboardInterrupt


def in_threads(
    task: Callable[[Item], Outcome], items: Iterable[Item], threads: int
) -> Iterator[Outcome]:
    """Yield task(item) in the items' order, with few results waiting in memory."""
    if threads == 1:
        yield from map(task, items)
        return
    abandoned = Event()
    waiting: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(threads, initializer=_abandoned.set, initargs=(abandoned,))
    try:
        for item in items:
            waiting.append(pool.submit(task, item))
            if len(waiting) > 2 * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def repeat(stage: str, task: Callable[[int], Outcome], count: int, threads: int) -> list[Outcome]:
    """Return task(0) … task(count − 1), and report their progress as one stage."""
    outcomes = []
    report_progress(stage, 0)
    for outcome in in_threads(lambda number: Context().run(task, number), range(count), threads):
        outcomes.append(outcome)
        report_progress(stage, len(outcomes) / count)
    return outcomes


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread, because its last digits change with the thread count."""
    with _thread_pools().limit(limits=1):
        yield
