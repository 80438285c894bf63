"""Modules of directed networks and time series, and whether flow returns inside them.

`analyse` does everything, and `communities` gives the modules alone. Step by step, data flows one
way: read → Network → decompose → Cycles → find_modules → Modules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cyclemod._utils.version import __version__

if TYPE_CHECKING:
    from cyclemod import datasets
    from cyclemod.api.analyse import analyse
    from cyclemod.api.audit import audit
    from cyclemod.api.communities import communities
    from cyclemod.api.compare import compare
    from cyclemod.api.cycles import decompose, irreversibility, load_cycles
    from cyclemod.api.estimator import CycleModules
    from cyclemod.api.figures import figure_style, save_figure
    from cyclemod.api.frames import label_frames, stretch
    from cyclemod.api.modules import find_modules, score
    from cyclemod.api.planning import applicable, option_schema, plan
    from cyclemod.api.predict import predict
    from cyclemod.api.reading import read, read_any, read_labels, read_paths, read_sequence
    from cyclemod.api.resuming import replicate_shard, resume
    from cyclemod.api.sampling import find_cycles, sample_shard
    from cyclemod.api.uncertainty import bootstrap, significance, stability
    from cyclemod.api.walking import simulate
    from cyclemod.cycles.communication.graph import CommunicationGraph
    from cyclemod.cycles.communication.spectrum import spectrum
    from cyclemod.cycles.cycles import Cycles
    from cyclemod.cycles.entropy import entropy_production
    from cyclemod.cycles.network import Network
    from cyclemod.data.series.trajectories import Trajectories
    from cyclemod.errors import ConvergenceError, InputError
    from cyclemod.io.stored.cycles import save_cycles
    from cyclemod.io.writing.spreadsheet import save_table
    from cyclemod.measures.modules import Modules
    from cyclemod.options import METHODS
    from cyclemod.report.change.comparison import Comparison
    from cyclemod.report.plots.style import PALETTE
    from cyclemod.report.result import Result

#: The module of each public name.
_HOMES = {
    "analyse": "api.analyse",
    "audit": "api.audit",
    "communities": "api.communities",
    "compare": "api.compare",
    "decompose": "api.cycles",
    "irreversibility": "api.cycles",
    "load_cycles": "api.cycles",
    "CycleModules": "api.estimator",
    "find_modules": "api.modules",
    "score": "api.modules",
    "predict": "api.predict",
    "read": "api.reading",
    "read_paths": "api.reading",
    "read_sequence": "api.reading",
    "bootstrap": "api.uncertainty",
    "significance": "api.uncertainty",
    "stability": "api.uncertainty",
    "CommunicationGraph": "cycles.communication.graph",
    "spectrum": "cycles.communication.spectrum",
    "Cycles": "cycles.cycles",
    "entropy_production": "cycles.entropy",
    "Network": "cycles.network",
    "Trajectories": "data.series.trajectories",
    "ConvergenceError": "errors",
    "InputError": "errors",
    "save_cycles": "io.stored.cycles",
    "Modules": "measures.modules",
    "Comparison": "report.change.comparison",
    "Result": "report.result",
    "applicable": "api.planning",
    "option_schema": "api.planning",
    "plan": "api.planning",
    "find_cycles": "api.sampling",
    "sample_shard": "api.sampling",
    "replicate_shard": "api.resuming",
    "resume": "api.resuming",
    "label_frames": "api.frames",
    "stretch": "api.frames",
    "figure_style": "api.figures",
    "save_figure": "api.figures",
    "read_any": "api.reading",
    "read_labels": "api.reading",
    "simulate": "api.walking",
    "save_table": "io.writing.spreadsheet",
    "METHODS": "options",
    "PALETTE": "report.plots.style",
}
__all__ = sorted([*_HOMES, "datasets"])


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `cyclemod --help` waits for neither numba nor pandas.
    if name == "datasets":
        return import_module("cyclemod.datasets")
    if name in _HOMES:
        return getattr(import_module(f"cyclemod.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'cyclemod' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
