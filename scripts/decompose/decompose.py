"""Save the cycles of each of one input's samples."""

from job import start
from studies.runs import runs
from studies.store import load_items, save_items

sweep = start(snakemake)
cases, samples = list(load_items(snakemake.input.cases)), load_items(snakemake.input.samples)
save_items(runs(cases, samples, sweep, snakemake.threads), snakemake.output.runs)
