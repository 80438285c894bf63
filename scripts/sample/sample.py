"""Sample one input for each seed and each number of steps."""

from job import start
from studies.samples import samples
from studies.store import load_items, save_items

sweep = start(snakemake)
cases = list(load_items(snakemake.input.cases))
save_items(samples(cases, sweep, snakemake.threads), snakemake.output.samples)
