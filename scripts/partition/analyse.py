"""Find the modules in saved cycles, and write what `cyclemod run` writes."""

from pathlib import Path

from cyclemod._utils.messages import collected, warn
from cyclemod.analysis import Known, analyse
from cyclemod.cycles.store import load_cycles
from cyclemod.options import AnalysisOptions, OutputOptions
from cyclemod.output.folder import write_folder
from job import start
from studies.inputs import read_source

settings = start(snakemake)
with collected() as messages:
    options = AnalysisOptions.of(**settings["analysis"] | {"threads": snakemake.threads})
    cycles, source = load_cycles(snakemake.input.cycles), settings["source"]
    with collected():  # The saved cycles hold what reading has to say.
        data = read_source(source) if source["sequence"] else cycles
    analysis = analyse(cycles, options, Known.read(data, options))
    folder, writing = Path(snakemake.output.summary).parent, OutputOptions.of(**settings["output"])
    summary = write_folder(analysis, folder, writing, messages, exclusive=True)
for warning in summary["warnings"]:
    warn(warning)
for path in map(Path, snakemake.output):
    if not path.exists():  # Snakemake would take the other methods' results with it.
        warn(f"{path.name} is empty, since what it shows has no result.")
        path.touch()
