"""Compare the run's tables and figures with the reference, or make them the new reference."""

from pathlib import Path

from job import start
from paper.reference import differences, update

settings = start(snakemake)
results, reference = Path(snakemake.input.claims).parent, Path(settings["reference"])
if settings["update"]:
    update(results, reference)
if found := list(differences(results, reference)):
    raise SystemExit("\n".join(found))
print(f"All tables and figures agree with {reference}.")
