"""Save our methods' partitions of one network, and their times."""

from job import start

from comparison.answers import save_answers
from comparison.cases import Case
from comparison.ours import our_answers

start(snakemake)
answers = our_answers(Case.load(snakemake.input.case), int(snakemake.wildcards.seed))
save_answers(answers, snakemake.output.answers)
