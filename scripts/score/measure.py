"""Take a study's measures of every answer on one input."""

from job import start
from measures.trial import measured
from studies.records import by_seed
from studies.store import load_items, save_items

settings = start(snakemake)
cases = by_seed(list(load_items(snakemake.input.cases)), settings["sweep"]["seeds"])
answers = [answer for path in snakemake.input.answers for answer in load_items(path)]
figures = measured(cases, load_items(snakemake.input.runs), answers, settings)
save_items(figures, snakemake.output.figures)
