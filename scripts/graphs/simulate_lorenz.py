"""Save a trajectory of the Lorenz system."""

from cyclemod.io.writing.spreadsheet import save_csv
from cyclemod.series.examples import lorenz
from job import start

save_csv(lorenz(**start(snakemake)), snakemake.output.series)
