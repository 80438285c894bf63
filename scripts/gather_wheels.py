"""Join the tables of all wheel sizes."""

import pandas as pd
from job import start

from cyclemod._utils.spreadsheet import save_csv

start(snakemake)
for key, path in snakemake.output.items():
    save_csv(pd.concat(map(pd.read_csv, snakemake.input[key])), path)
