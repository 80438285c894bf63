"""Everything that says how modules are found, so that a search can be repeated on other data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod.modules.optimize.maximize import Search

Method = Literal["cmsm", "qbar", "q", "overlap"]
#: The paper's three methods, which is what "all" means.
METHODS: tuple[Method, ...] = ("cmsm", "qbar", "q")
TITLES = {
    "cmsm": "CMSM",
    "qbar": "Q̄-max",
    "q": "Q-max",
    "overlap": "Cycle-graph modules",
    "partition": "Your partition",
}


@dataclass(frozen=True, eq=False)
class Recipe:
    method: Method
    search: Search
    scale: float = np.inf
    #: The user's core of each node, or -1.
    cores: Ints | None = None
    #: What a scan is still to choose.
    scanned: Literal["scale", "scale and resolution"] | None = None
    #: Whether the edges have the last word on single nodes, as they do in a scan.
    settled: bool = False
    #: Whether CMSM looks for a spectral gap before it groups by Q̄.
    use_gap: bool = True
    attach: bool = False
