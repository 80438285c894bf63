"""Find the modules in saved cycles, and write the output folder."""

from pathlib import Path

from job import start

from cyclemod._utils.messages import collected
from cyclemod.analysis import Known, analyse
from cyclemod.cycles.store import load_cycles
from cyclemod.options import AnalysisOptions, OutputOptions
from cyclemod.output.folder import write_folder

start(snakemake)
with collected() as messages:
    options = AnalysisOptions.of(threads=snakemake.threads, **snakemake.params.analysis)
    analysis = analyse(load_cycles(snakemake.input.cycles), options, Known())
    folder = Path(snakemake.output.summary).parent
    write_folder(analysis, folder, OutputOptions(), messages, exclusive=True)
