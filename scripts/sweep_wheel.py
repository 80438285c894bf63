"""Tabulate one wheel over p, and its switch points."""

from job import start

from cyclemod._utils.spreadsheet import save_csv
from paper.wheel import curves, switch_points

start(snakemake)
n = int(snakemake.wildcards.n)
save_csv(curves(n, snakemake.params.points), snakemake.output.curves)
save_csv(switch_points(n), snakemake.output.switches)
