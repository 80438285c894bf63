"""Save the cycles of one input, for each seed and each number of steps."""

from job import start
from studies.runs import runs
from studies.store import load_items, save_items

sweep = start(snakemake)
cases = list(load_items(snakemake.input.cases))
save_items(runs(cases, sweep, snakemake.threads), snakemake.output.runs)
