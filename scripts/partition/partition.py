"""Run one of our methods on each of one input's runs."""

from job import start
from studies.partitions import answers
from studies.records import by_seed
from studies.store import load_items, save_items

settings = start(snakemake)
cases = by_seed(list(load_items(snakemake.input.cases)), settings["seeds"])
found = answers(load_items(snakemake.input.runs), cases, settings["variants"], snakemake.threads)
save_items(found, snakemake.output.answers)
