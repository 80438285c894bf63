"""Tabulate the steps that one trajectory needs on ever weaker bridges."""

from cyclemod import save_table
from job import start
from paper.tables import bridge_table

settings = start(snakemake)
files = dict(zip(settings["epsilons"], snakemake.input.runs, strict=True))
save_table(bridge_table(files, settings["seeds"]), snakemake.output.needed)
