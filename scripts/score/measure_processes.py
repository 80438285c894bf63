"""Write the paper's Table 1, as measured."""

from cyclemod import save_table
from job import start
from paper.processes import table_one
from studies.store import exact_cycles

steps = start(snakemake)["steps"]
save_table(table_one(exact_cycles(snakemake.input.barbell), steps, seed=0), snakemake.output.table)
