"""Run one peer on one input."""

from job import start
from studies.inputs import with_labels
from studies.peers import answers
from studies.records import case_of
from studies.store import load_items, save_items
from studies.timing import Stopwatch

settings = start(snakemake)
runs, timed = load_items(snakemake.input.runs), Stopwatch(settings["timed"])
cases = with_labels(list(load_items(snakemake.input.cases)), settings["labels"])


def count(seed):
    return case_of(cases, settings["seeds"], seed).count


save_items(answers(runs, settings["variants"], count, timed), snakemake.output.answers)
