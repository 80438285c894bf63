"""What the jobs that analyse a network's saved cycles start from."""

from cyclemod import load_cycles
from cyclemod._utils.messages import collected
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.data import Data
from cyclemod.data.kinds import data_of
from cyclemod.io.nodes.known import Known
from cyclemod.options import (
    READING,
    AnalysisOptions,
    InputOptions,
    OutputOptions,
    SamplingOptions,
)
from cyclemod.report.recipe import Recipe
from studies.inputs import read_source
from studies.records import Settings


def read_analysis(
    path: str, settings: Settings, threads: int
) -> tuple[Data, Cycles, AnalysisOptions, Known]:
    options = AnalysisOptions.of(**settings["analysis"] | {"threads": threads})
    cycles, source = load_cycles(path), settings["source"]
    with collected():  # The saved cycles hold what reading has to say.
        data = data_of(read_source(source) if source["kind"] == "sequence" else cycles)
    return data, cycles, options, Known.read(data.network, options)


def recipe_of(settings: Settings, options: AnalysisOptions, writing: OutputOptions) -> Recipe:
    """Return the command that gives the same results as these settings."""
    source = settings["source"]
    reading = READING[source["kind"]].of(**source["read"])
    sampling = SamplingOptions.of(**settings["sampling"])
    kind = InputOptions(**{name: name == source["kind"] for name in InputOptions.declared()})
    return Recipe(tuple(source["paths"]), (kind, reading, sampling, options, writing))
