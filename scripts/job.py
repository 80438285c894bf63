"""What every job does first."""

import sys
from pathlib import Path

from threadpoolctl import threadpool_limits


def start(snakemake):
    """Send messages to the job's log, and keep --cores from changing any last digit."""
    sys.stdout = sys.stderr = Path(snakemake.log[0]).open("w", buffering=1)  # noqa: SIM115
    threadpool_limits(1)
