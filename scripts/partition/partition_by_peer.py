"""Run one peer on one input."""

from job import start
from peers.running import answers
from studies.labels import with_labels
from studies.records import by_seed
from studies.store import load_items, save_items

settings = start(snakemake)
cases = with_labels(list(load_items(snakemake.input.cases)), settings["labels"])
runs = load_items(snakemake.input.runs)
found = answers(runs, by_seed(cases, settings["seeds"]), settings["variants"])
save_items(found, snakemake.output.answers)
