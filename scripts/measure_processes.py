"""Write the paper's Table 1, as measured."""

from job import start

from cyclemod._utils.spreadsheet import save_csv
from cyclemod.cycles.store import load_cycles
from paper.processes import table_one

start(snakemake)
save_csv(
    table_one(load_cycles(snakemake.input.barbell), snakemake.params.steps, seed=0),
    snakemake.output.table,
)
