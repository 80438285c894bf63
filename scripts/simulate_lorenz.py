"""Save a trajectory of the Lorenz system."""

from job import start

from cyclemod._utils.spreadsheet import save_csv
from cyclemod.series.examples import lorenz

start(snakemake)
save_csv(lorenz(snakemake.params.frames), snakemake.output.series)
