"""What every job does first."""

import sys
from contextlib import ExitStack
from pathlib import Path

from cyclemod._utils.process import contained

_until_exit = ExitStack()


def start(snakemake):
    """Send messages to the job's log, and keep --cores from changing any last digit."""
    sys.stdout = sys.stderr = Path(snakemake.log[0]).open("w", buffering=1)  # noqa: SIM115
    _until_exit.enter_context(contained())
