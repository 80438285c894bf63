"""Generate one input of a study."""

from cyclemod import save_table
from job import start
from studies.generating import as_table, generated
from studies.store import save_items

cases = generated(start(snakemake))
save_items(cases, snakemake.output.cases)
if edges := snakemake.output.get("edges"):
    save_table(as_table(cases[0].data), edges)
