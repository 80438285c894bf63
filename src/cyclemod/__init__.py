"""Modules of directed networks, from the cycles of a random walk.

Data flows one way: read → Network → decompose → Cycles → find_modules → Modules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from cyclemod._api import *  # noqa: F403

__all__ = [  # noqa: F405
    "CommunicationGraph",
    "ConvergenceError",
    "Cycles",
    "InputError",
    "Modules",
    "Network",
    "decompose",
    "entropy_production",
    "find_modules",
    "load_cycles",
    "read",
    "save_cycles",
    "score",
    "spectrum",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `cyclemod --help` waits for neither numba nor pandas.
    if name in __all__:
        return getattr(import_module("cyclemod._api"), name)
    raise AttributeError(f"module 'cyclemod' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
