"""Run the benchmarks of time and memory, and save their tables under results/bench/."""

import argparse
import os
import platform
import sys
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

from cyclemod.io.writing.atomic import replacing

NAMES = (
    "communities",
    "waiting",
    "reading",
    "report",
    "shapes",
    "limit",
    "sampler",
    "search",
    "end_to_end",
    "audit",
    "events",
    "periods",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", help=f"by default all: {', '.join(NAMES)}")
parser.add_argument("--data", type=Path, help="the folder of real networks")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(NAMES):
    parser.error(f"there is no benchmark {min(unknown)!r}")

sys.path.append(str(Path(__file__).parents[1] / "workflow" / "lib"))  # For its generators.
os.environ["OMP_NUM_THREADS"] = "1"  # For the peers.
threadpool_limits(1)
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in arguments.names or NAMES:
    lines = []
    print(f"\n## {name}\n")
    for row in import_module(f"benchmarks.{name}").rows(arguments.data):
        fresh = [row] if lines else [row.keys(), ["---"] * len(row), row]
        for cells in fresh:
            lines.append(f"| {' | '.join(row.values() if cells is row else cells)} |\n")
            print(lines[-1], end="", flush=True)
    with replacing(Path("results", "bench", f"{name}.md")) as temporary:
        temporary.write_text("".join(lines), encoding="utf-8")
