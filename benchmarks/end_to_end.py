"""The command, from a file to the report, on two threads."""

import subprocess
import sys
import tempfile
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


def command(*arguments):
    """Return the seconds and the peak gigabytes of `cyclemod run`, and leave no output."""
    with tempfile.TemporaryDirectory() as output:
        line = [sys.executable, "-m", "cyclemod", "run", *map(str, arguments), "-o", output]
        line = [sys.executable, "-c", _WATCHER, *line, "--quiet", "--threads", "2"]
        seconds, done = timed(lambda: subprocess.run(line, capture_output=True, text=True))
    if done.returncode:
        sys.exit(done.stderr)
    return seconds, int(done.stdout) * (1 if sys.platform == "darwin" else 1024) / 1e9


def _edge_list(nodes, folder):
    edges, path = planted(nodes)[0].weights.tocoo(), Path(folder, f"{nodes}.csv")
    table = pa.table({"source": edges.row, "target": edges.col, "weight": edges.data})
    pyarrow.csv.write_csv(table, path)
    return path


def rows(_data):
    with tempfile.TemporaryDirectory() as folder:
        command(_edge_list(20_000, folder))  # Compile.
        small, large = _edge_list(10**5, folder), _edge_list(10**6, folder)
        seconds, memory = command(small)
        yield row("100,000 nodes: time", seconds, unit=" s", detail=f"{memory:.2f} GB")
        seconds, memory = command(large)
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
        seconds, memory = command(path, "--sequence")
        yield row(
            "10⁸ steps over 1,000 states: memory",
            memory,
            most=2,
            unit=" GB",
            detail=f"{seconds:.0f} s",
        )
