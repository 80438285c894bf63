"""Tabulate the wheels over p, and their switch points."""

import pandas as pd

from cyclemod import save_table
from job import start
from paper import wheel

settings = start(snakemake)
sizes, points = settings["sizes"], settings["points"]
save_table(pd.concat(wheel.curves(n, points) for n in sizes), snakemake.output.curves)
save_table(pd.concat(wheel.switch_points(n) for n in sizes), snakemake.output.switches)
save_table(pd.concat(wheel.phases(n, points) for n in sizes), snakemake.output.phases)
save_table(wheel.limit(settings["limit_sizes"]), snakemake.output.limit)
