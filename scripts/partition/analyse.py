"""Find the modules in saved cycles, and write what `cyclemod run` writes."""

import warnings
from pathlib import Path

from cyclemod import load_cycles, resume
from job import start
from studies.store import load_items

settings = start(snakemake)
with warnings.catch_warnings(action="ignore"):  # Reading the input repeats them.
    cycles = load_cycles(snakemake.input.cycles)
shares = [share for path in snakemake.input.records for share in load_items(path)]
paths = list(map(Path, settings["paths"]))
result = resume(paths, cycles, shares, threads=snakemake.threads, **settings["options"])
# Snakemake has removed the summary that listed the earlier files.
result.write(Path(snakemake.output.summary).parent, overwrite=True)
for path in map(Path, snakemake.output):
    if not path.exists():  # Snakemake would take the other methods' results with it.
        warnings.warn(f"{path.name} is empty, since what it shows has no result.", stacklevel=1)
        path.touch()
