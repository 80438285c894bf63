"""Settings of the whole process, which a call changes and must leave as it found them."""

import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cached_property
from threading import Lock
from typing import Any

import scipy.linalg  # noqa: F401  Loads SciPy's own BLAS, so that the controller finds it.
from threadpoolctl import ThreadpoolController


def _in_passing_thread(function: Any, **arguments: Any) -> Any:
    """threadpoolctl lets no other thread undo a limit while the one that set it is alive."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, **arguments).result()


class _Settings:
    """The first call to start saves the settings, and the last to end restores them.

    Calls that overlap cannot each do so, since one would save what another has changed.
    """

    def __init__(self) -> None:
        self.lock, self.calls, self.undo = Lock(), 0, ExitStack()

    @cached_property
    def blas(self) -> ThreadpoolController:
        """Looking for the libraries takes milliseconds, and those that we use are loaded by now."""
        return ThreadpoolController().select(user_api="blas")

    def __enter__(self) -> ThreadpoolController:
        with self.lock:
            if not self.calls:
                limit = _in_passing_thread(self.blas.limit, limits=1)
                self.undo.callback(_in_passing_thread, limit.restore_original_limits)
                self.undo.enter_context(warnings.catch_warnings())
            self.calls += 1
            return self.blas

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.calls -= 1
            if not self.calls:
                self.undo.close()


_settings = _Settings()


@contextmanager
def contained() -> Iterator[None]:
    """Hold BLAS to one thread, since its last digits change with their number.

    Inside, code may add warning filters, for they are restored too. Every public function runs so.
    """
    with _settings as blas, blas.limit(limits=1):  # Some builds keep a limit for each thread.
        yield
