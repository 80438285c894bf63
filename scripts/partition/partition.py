"""Run one of our methods on each of one input's runs."""

from job import start
from studies.partitions import answers
from studies.store import load_items, save_items
from studies.timing import Stopwatch

settings = start(snakemake)
runs, timed = load_items(snakemake.input.runs), Stopwatch(settings["timed"])
save_items(answers(runs, settings["variants"], timed, snakemake.threads), snakemake.output.answers)
