"""Run a command's work so that Ctrl-C is prompt and an error is one plain line."""

import atexit
import os
import signal
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Thread
from typing import NoReturn

from cyclemod._utils.cache_advice import speak_for_matplotlib
from cyclemod._utils.messages import option_spelling
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.io.writing import atomic

BAD_INPUT, FAILED = 2, 1
_SHOW_CURSOR = "\x1b[?25h"


def _fail(message: str, status: int) -> NoReturn:
    print(f"cyclemod: {message}", file=sys.stderr)
    sys.exit(status)


def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    try:
        scratch = tempfile.TemporaryDirectory(prefix="cyclemod-", ignore_cleanup_errors=True)
    except OSError:
        _fail("no temporary folder can be written; set TMPDIR to one", FAILED)
    # It must outlive the exit handlers of libraries, which remove their own folders inside it.
    atexit.register(scratch.cleanup)
    return scratch


def supervised(work: Callable[[], None]) -> None:
    """Call `work` in a second thread, because compiled code cannot be interrupted in this one."""
    outcome: Future[None] = Future()
    scratch = _scratch_folder()
    speak_for_matplotlib()

    def attempt() -> None:
        option_spelling.set(str)  # Messages name options by their flags already.
        try:
            work()
            outcome.set_result(None)
        except BaseException as error:
            outcome.set_exception(error)

    def stop(number: int, _frame: object) -> NoReturn:
        for ignored in previous:
            signal.signal(ignored, signal.SIG_IGN)
        atomic.abandon()
        scratch.cleanup()
        with suppress(OSError):
            os.write(2, f"{_SHOW_CURSOR * os.isatty(2)}\ncyclemod: interrupted\n".encode())
        os._exit(128 + number)

    previous = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    usual_scratch, tempfile.tempdir = tempfile.tempdir, scratch.name
    try:
        Thread(target=attempt, daemon=True).start()
        while not outcome.done():
            wait([outcome], timeout=0.1)
        outcome.result()
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except ConvergenceError as error:
        _fail(str(error), FAILED)
    except MemoryError:
        _fail("out of memory; fewer --steps need less", FAILED)
    except BrokenPipeError:  # A reader such as `head` has seen enough; the files are written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _fail(f"{error.strerror or error}; earlier results are unchanged", FAILED)
    finally:
        tempfile.tempdir = usual_scratch
        for number, handler in previous.items():
            signal.signal(number, handler)
