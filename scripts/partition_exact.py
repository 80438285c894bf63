"""Tabulate each method's answer on exact weights."""

from pathlib import Path

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv
from cyclemod.cycles.store import load_cycles
from paper.answers import affiliation_rows, answer_rows

start(snakemake)
answers, affiliations = [], []
for file in map(Path, snakemake.input.exact):
    cycles = load_cycles(file)
    answers += answer_rows(cycles, graph=file.stem)
    affiliations.append(affiliation_rows(cycles, file.stem))
save_csv(pd.DataFrame(answers), snakemake.output.answers)
save_csv(pd.concat(affiliations), snakemake.output.affiliations)
