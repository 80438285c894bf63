"""Save a trajectory of the Lorenz system."""

from cyclemod.datasets.series import lorenz
from cyclemod.io.writing.spreadsheet import save_csv
from job import start

save_csv(lorenz(**start(snakemake)), snakemake.output.series)
