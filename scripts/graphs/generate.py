"""Generate one input of a study."""

from cyclemod.io.writing.spreadsheet import save_csv
from job import start
from studies.cases import edge_table, generated
from studies.store import save_items

settings = start(snakemake)
cases = generated(settings["generate"], settings["seeds"])
save_items(cases, snakemake.output.cases)
if edges := snakemake.output.get("edges"):
    save_csv(edge_table(cases[0].data), edges)
