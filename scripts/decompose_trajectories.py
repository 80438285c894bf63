"""Save the cycles of each trajectory after each number of steps."""

from pathlib import Path

from job import start

from cyclemod.cycles.store import load_cycles, save_cycles
from paper.examples import cycles_after, load_trajectory

start(snakemake)
for file in map(Path, snakemake.input.exact):
    network = load_cycles(file).network
    path = load_trajectory(Path(snakemake.input.paths, file.name))
    for steps in snakemake.params.steps:
        cycles = cycles_after(network, path, steps)
        save_cycles(cycles, Path(snakemake.output.cycles, f"{file.stem}_{steps}.npz"))
