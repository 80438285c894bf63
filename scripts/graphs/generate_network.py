"""Generate a network, a series or events, and save them as a user would have them."""

from cyclemod import save_table
from job import start
from studies.generating import as_table, generate

save_table(as_table(generate(**start(snakemake)).data), snakemake.output.table)
