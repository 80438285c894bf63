"""Save one seed's networks for the comparison."""

from pathlib import Path

from job import start

from comparison.cases import generate

start(snakemake)
for path in map(Path, snakemake.output.cases):
    generate(seed=int(snakemake.wildcards.seed), **snakemake.params.cases[path.stem]).save(path)
