"""Find the modules in saved cycles, and write what `cyclemod run` writes."""

from pathlib import Path

from cyclemod._utils.messages import collected, warn
from cyclemod.io.writing.destination import Destination
from cyclemod.io.writing.files import ALL_FILES
from cyclemod.options import OutputOptions
from cyclemod.report.analysis import Run
from cyclemod.report.result import Result
from cyclemod.report.run import analysis_of
from job import start
from studies.saved_analysis import read_analysis, recipe_of
from studies.store import load_items

settings = start(snakemake)
with collected() as messages:
    done = dict(record for path in snakemake.input.records for record in load_items(path))
    data, cycles, options, known = read_analysis(
        snakemake.input.cycles, settings, snakemake.threads
    )
    writing = OutputOptions.of(**settings["output"])
    run = Run(writing, recipe_of(settings, options, writing), messages)
    result = Result(analysis_of(data, cycles, options, known, run, done))
    folder = Path(snakemake.output.summary).parent
    # Snakemake has removed the summary that listed the earlier files.
    Destination(folder, "run", owned=ALL_FILES).write(result.write_files)
for warning in result.summary["warnings"]:
    warn(warning)
for path in map(Path, snakemake.output):
    if not path.exists():  # Snakemake would take the other methods' results with it.
        warn(f"{path.name} is empty, since what it shows has no result.")
        path.touch()
