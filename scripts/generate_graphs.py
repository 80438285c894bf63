"""Write the paper's graphs as edge lists."""

from pathlib import Path

from job import start

from cyclemod._utils.spreadsheet import save_csv
from paper.examples import edge_table, generate

start(snakemake)
for path in map(Path, snakemake.output.graphs):
    save_csv(edge_table(generate(**snakemake.params.graphs[path.stem])), path)
