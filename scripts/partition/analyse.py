"""Find the modules in saved cycles, and write what `cyclemod run` writes."""

from pathlib import Path

from cyclemod._utils.messages import collected, warn
from cyclemod.analysis import analyse
from cyclemod.options import OutputOptions
from cyclemod.output.folder import write_folder
from job import start
from studies.saved_analysis import read_analysis
from studies.store import load_items

settings = start(snakemake)
with collected() as messages:
    done = dict(record for path in snakemake.input.records for record in load_items(path))
    analysis = analyse(*read_analysis(snakemake.input.cycles, settings, snakemake.threads), done)
    folder, writing = Path(snakemake.output.summary).parent, OutputOptions.of(**settings["output"])
    summary = write_folder(analysis, folder, writing, messages, exclusive=True)
for warning in summary["warnings"]:
    warn(warning)
for path in map(Path, snakemake.output):
    if not path.exists():  # Snakemake would take the other methods' results with it.
        warn(f"{path.name} is empty, since what it shows has no result.")
        path.touch()
