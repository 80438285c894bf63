"""Read one input of a study."""

from job import start
from studies.cases import largest_component
from studies.inputs import read_source
from studies.records import Case
from studies.store import save_items

settings = start(snakemake)
case = Case(read_source(settings))
save_items(
    [largest_component(case) if settings["component"] == "largest" else case],
    snakemake.output.cases,
)
