"""Modules of directed networks, from the cycles of a random walk.

Data flows one way: read → Network → decompose → Cycles → find_modules → Modules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from cyclemod._api import *  # noqa: F403
    from cyclemod.estimator import CycleModules

__all__ = [  # noqa: F405
    "CommunicationGraph",
    "ConvergenceError",
    "CycleModules",
    "Cycles",
    "InputError",
    "Modules",
    "Network",
    "Trajectories",
    "audit",
    "bootstrap",
    "communities",
    "decompose",
    "entropy_production",
    "find_modules",
    "irreversibility",
    "load_cycles",
    "read",
    "read_sequence",
    "save_cycles",
    "score",
    "significance",
    "spectrum",
    "stability",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `cyclemod --help` waits for neither numba nor pandas.
    if name in __all__:
        home = "estimator" if name == "CycleModules" else "_api"  # scikit-learn is slower still.
        return getattr(import_module(f"cyclemod.{home}"), name)
    raise AttributeError(f"module 'cyclemod' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
