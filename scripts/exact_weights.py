"""Save the exact cycles of each graph."""

from pathlib import Path

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv
from cyclemod.cycles.store import save_cycles
from cyclemod.readers.networks import read
from paper.examples import exact, heaviest_cycles

start(snakemake)
tables = []
for edges, path in zip(snakemake.input.graphs, snakemake.output.exact, strict=True):
    cycles = exact(read(edges))
    save_cycles(cycles, path)
    tables.append(heaviest_cycles(cycles, Path(path).stem))
save_csv(pd.concat(tables), snakemake.output.table)
