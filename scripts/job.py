"""What every job does first."""

import gc
import logging
import sys
import warnings
from functools import cache
from pathlib import Path

import scipy.linalg  # noqa: F401  SciPy's own BLAS must be loaded before it can be limited.
from threadpoolctl import threadpool_limits

from cyclemod import ConvergenceError, InputError


def start(snakemake):
    """Send messages to the job's log, and warnings to the console too. Return its settings."""
    console, log = sys.stderr, Path(snakemake.log[0]).open("w", buffering=1, encoding="utf-8")  # noqa: SIM115
    job = " ".join([snakemake.rule, *snakemake.wildcards])

    @cache  # A study would repeat it for each seed.
    def say_once(message):
        print(f"Warning: {message}", file=log)
        print(f"Warning from {job}: {message}", file=console, flush=True)

    def show_warning(message, *_):
        say_once(str(message))

    def show_error(kind, error, trace):
        if isinstance(error, InputError | ConvergenceError):
            print(f"Error: {error}", file=log)
        else:
            sys.__excepthook__(kind, error, trace)

    sys.stdout = sys.stderr = log
    warnings.showwarning, sys.excepthook = show_warning, show_error
    logging.getLogger("cyclemod").addHandler(logging.StreamHandler(log))
    logging.getLogger("cyclemod").setLevel(logging.INFO)
    threadpool_limits(1)  # Else --cores could change a last digit.
    gc.freeze()  # Else collecting among all that was imported costs each job most of a second.
    return snakemake.params.get("settings")
