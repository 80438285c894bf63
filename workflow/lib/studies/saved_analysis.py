"""What the jobs that analyse a network's saved cycles start from."""

from cyclemod._utils.messages import collected
from cyclemod.analysis import Known
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.store import load_cycles
from cyclemod.options import AnalysisOptions
from studies.inputs import read_source
from studies.records import Settings


def read_analysis(
    path: str, settings: Settings, threads: int
) -> tuple[Cycles, AnalysisOptions, Known]:
    options = AnalysisOptions.of(**settings["analysis"] | {"threads": threads})
    cycles, source = load_cycles(path), settings["source"]
    with collected():  # The saved cycles hold what reading has to say.
        data = read_source(source) if source["sequence"] else cycles
    return cycles, options, Known.read(data, options)
