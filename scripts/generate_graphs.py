"""Write the paper's graphs as edge lists."""

from pathlib import Path

from job import start

from cyclemod.paper.examples import edge_table, generate
from cyclemod.spreadsheet import save_csv

start(snakemake)
for path in map(Path, snakemake.output.graphs):
    save_csv(edge_table(generate(**snakemake.params.graphs[path.stem])), path)
