"""Run a tiny analysis, which compiles the kernels that most jobs use."""

from cyclemod import decompose, find_modules
from cyclemod.datasets import barbell
from job import start

start(snakemake)
for method in ("sample", "trajectory", "exact"):
    cycles = decompose(barbell(5, 0.1), method=method, steps=None if method == "exact" else 1000)
    print(find_modules(cycles, "cmsm"), find_modules(cycles, "qbar"))
