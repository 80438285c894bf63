"""Read one input of a study."""

from job import start
from studies.reading import read_cases
from studies.store import save_items

save_items(read_cases(start(snakemake)), snakemake.output.cases)
