"""Tabulate the wheels over p, and their switch points."""

import pandas as pd

from cyclemod.io.writing.spreadsheet import save_csv
from job import start
from paper import wheel

settings = start(snakemake)
sizes, points = settings["sizes"], settings["points"]
save_csv(pd.concat(wheel.curves(n, points) for n in sizes), snakemake.output.curves)
save_csv(pd.concat(wheel.switch_points(n) for n in sizes), snakemake.output.switches)
save_csv(pd.concat(wheel.phases(n, points) for n in sizes), snakemake.output.phases)
save_csv(wheel.limit(settings["limit_sizes"]), snakemake.output.limit)
