"""Save the cycles of a network or a series, from its shards if it has any."""

from pathlib import Path

from cyclemod import find_cycles, save_cycles
from job import start

settings = start(snakemake)
paths, shards = list(map(Path, settings["paths"])), list(snakemake.input.shards)
cycles = find_cycles(paths, shards, threads=snakemake.threads, **settings["sampling"])
save_cycles(cycles, snakemake.output.cycles)
