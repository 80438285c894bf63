"""Save one trajectory for each graph."""

from pathlib import Path

from job import start

from cyclemod.cycles.store import load_cycles
from paper.examples import save_trajectory, trajectory

start(snakemake)
for file in map(Path, snakemake.input.exact):
    path = trajectory(
        load_cycles(file).network, snakemake.params.steps, int(snakemake.wildcards.seed)
    )
    save_trajectory(path, Path(snakemake.output.paths, file.name))
