"""The command, from a file to the report, on two threads."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.measure import row, timed
from cyclemod.cycles.erasure import simulate
from cyclemod.datasets import planted

# A child inherits its parent's peak memory, so the command is started from a small parent.
_WATCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def watched(*line, **environment):
    """Return the seconds and the peak gigabytes of a process."""
    line = [sys.executable, "-c", _WATCHER, *map(str, line)]
    run = partial(
        subprocess.run, line, capture_output=True, text=True, env=os.environ | environment
    )
    seconds, done = timed(run)
    if done.returncode:
        sys.exit(done.stderr)
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, int(done.stdout.split()[-1]) * unit / 1e9


def command(*arguments, **environment):
    """Return the seconds and the peak gigabytes of `cyclemod run`, and the megabytes it wrote."""
    with tempfile.TemporaryDirectory() as output:
        line = [sys.executable, "-m", "cyclemod", "run", *arguments, "-o", output, "--threads", 2]
        seconds, memory = watched(*line, **environment)
        return seconds, memory, sum(path.stat().st_size for path in Path(output).iterdir()) / 1e6


def _edge_list(nodes, folder):
    edges, path = planted(nodes)[0].weights.tocoo(), Path(folder, f"{nodes}.csv")
    table = pa.table({"source": edges.row, "target": edges.col, "weight": edges.data})
    pyarrow.csv.write_csv(table, path)
    return path


def rows(_data):
    with tempfile.TemporaryDirectory() as folder:
        command(_edge_list(20_000, folder))  # Compile.
        small, large = _edge_list(10**5, folder), _edge_list(10**6, folder)
        seconds, memory, _ = command(small)
        yield row("100,000 nodes: time", seconds, unit=" s", detail=f"{memory:.2f} GB")
        seconds, memory, _ = command(large)
        yield row("1,000,000 nodes: time", seconds, most=300, unit=" s")
        yield row("1,000,000 nodes: memory", memory, most=6, unit=" GB")
        # The larger run does not resample its walkers, so this one must not either.
        base = command(small, "--resamples", 0)
        yield row(
            "Ten times the input: time",
            seconds / base[0],
            most=15,
            unit="×",
            detail=f"from {base[0]:.0f} s",
        )
        yield row("Ten times the input: memory", memory / base[1], most=12, unit="×")

        path = Path(folder, "sequence.npy")
        np.save(path, np.concatenate(list(simulate(planted(1000)[0], 10**8, 0))))
        seconds, memory, _ = command(path, "--sequence")
        yield row(
            "10⁸ steps over 1,000 states: memory",
            memory,
            most=2,
            unit=" GB",
            detail=f"{seconds:.0f} s",
        )
