"""Draw the curves over p, T and ε."""

import pandas as pd
from job import start

from cyclemod.plots.style import save
from paper.figures import sweeps

start(snakemake)
sweep = snakemake.params.sweep
tables = {key: pd.read_csv(path) for key, path in snakemake.input.items() if key != "code"}
figures = {
    "wheel_thresholds": sweeps.thresholds(tables["curves"], tables["switches"]),
    "answer_shares": sweeps.answer_shares(tables["shares"], sweep["all"]),
    "convergence": sweeps.convergence(tables["convergence"], sweep["few"]),
    "barbell_steps": sweeps.barbell_steps(tables["needed"], sweep["steps"]),
}
for name, figure in figures.items():
    save(figure, snakemake.output[name], snakemake.output[f"{name}_pdf"])
