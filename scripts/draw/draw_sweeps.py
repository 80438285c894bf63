"""Draw the curves over p, n, T and ε."""

import pandas as pd

from cyclemod import save_figure
from job import start
from paper.figures import sweeps

settings = start(snakemake)
tables = {key: pd.read_csv(path) for key, path in snakemake.input.items()}
figures = {
    "wheel_thresholds": sweeps.thresholds(tables["curves"], tables["switches"]),
    "wheel_phases": sweeps.wheel_phases(tables["phases"]),
    "wheel_limit": sweeps.wheel_limit(tables["limit"]),
    "answer_shares": sweeps.answer_shares(tables["shares"], settings["all"]),
    "convergence": sweeps.convergence(tables["convergence"], settings["few"]),
    "barbell_steps": sweeps.barbell_steps(tables["needed"], settings["steps"]),
}
for name, figure in figures.items():
    save_figure(figure, snakemake.output[name], snakemake.output[f"{name}_pdf"])
