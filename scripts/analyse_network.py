"""Find the modules in saved cycles, and write the output folder."""

from pathlib import Path

from job import start

from cyclemod.analysis import Settings, analyse
from cyclemod.cycles.store import load_cycles
from cyclemod.output.folder import write_folder

start(snakemake)
settings = Settings(threads=snakemake.threads, **snakemake.params.analysis)
analysis = analyse(load_cycles(snakemake.input.cycles), settings)
write_folder(analysis, Path(snakemake.output.summary).parent, exclusive=True)
