"""Save a trajectory of the Lorenz system."""

from job import start

from cyclemod.series import lorenz
from cyclemod.spreadsheet import save_csv

start(snakemake)
save_csv(lorenz(snakemake.params.frames), snakemake.output.series)
