"""Join the tables of all seeds, and summarize them."""

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv
from paper.answers import answer_shares
from paper.convergence import spread_over_seeds

start(snakemake)
answers, errors, needed = (
    pd.concat(map(pd.read_csv, snakemake.input[key]), ignore_index=True)
    for key in ("answers", "errors", "needed")
)
save_csv(answers, snakemake.output.answers)
save_csv(answer_shares(answers), snakemake.output.shares)
save_csv(spread_over_seeds(errors), snakemake.output.convergence)
save_csv(needed, snakemake.output.needed)
