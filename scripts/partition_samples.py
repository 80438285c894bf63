"""Tabulate each method's answer on each sample, and each sample's errors."""

from pathlib import Path

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv
from cyclemod.cycles.store import load_cycles
from paper.answers import answer_rows
from paper.convergence import errors

start(snakemake)
answers, distances = [], []
for file in map(Path, snakemake.input.exact):
    truth = load_cycles(file)
    for steps in snakemake.params.steps:
        sample = load_cycles(Path(snakemake.input.cycles, f"{file.stem}_{steps}.npz"))
        keys = {"graph": file.stem, "steps": steps, "seed": snakemake.wildcards.seed}
        answers += answer_rows(sample, **keys)
        distances.append(keys | errors(sample, truth))
save_csv(pd.DataFrame(answers), snakemake.output.answers)
save_csv(pd.DataFrame(distances), snakemake.output.errors)
