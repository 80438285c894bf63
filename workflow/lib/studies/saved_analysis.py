"""What the jobs that analyse a network's saved cycles start from."""

from cyclemod import load_cycles
from cyclemod._utils.messages import collected
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.data import Data
from cyclemod.data.kinds import data_of
from cyclemod.io.nodes.known import Known
from cyclemod.options import (
    AnalysisOptions,
    InputOptions,
    NetworkOptions,
    OutputOptions,
    SamplingOptions,
    SequenceOptions,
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
        data = data_of(read_source(source) if source["sequence"] else cycles)
    return data, cycles, options, Known.read(data.network, options)


def recipe_of(settings: Settings, options: AnalysisOptions, writing: OutputOptions) -> Recipe:
    """Return the command that gives the same results as these settings."""
    source = settings["source"]
    reading = (SequenceOptions if source["sequence"] else NetworkOptions).of(**source["read"])
    sampling = SamplingOptions.of(**settings["sampling"])
    kind = InputOptions(sequence=source["sequence"])
    return Recipe(tuple(source["paths"]), (kind, reading, sampling, options, writing))
