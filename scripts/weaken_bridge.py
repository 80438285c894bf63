"""Tabulate the steps that one trajectory needs on ever weaker bridges."""

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv
from paper.convergence import barbell_steps_needed

start(snakemake)
sweep, seed = snakemake.params.sweep, int(snakemake.wildcards.seed)
needed = [
    barbell_steps_needed(sweep["n"], epsilon, sweep["steps"], seed) for epsilon in sweep["epsilons"]
]
save_csv(
    pd.DataFrame({"epsilon": sweep["epsilons"], "seed": seed, "steps": needed}),
    snakemake.output.needed,
)
