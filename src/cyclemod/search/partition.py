"""`Partition`: what every method returns."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, group_by, sum_by
from cyclemod._utils.caching import Value
from cyclemod.cycles.network import Names
from cyclemod.options import SearchOptions


@dataclass(frozen=True, eq=False, repr=False)
class Partition(Value):
    """Each node's module, and how it was chosen. It needs no cycles."""

    #: The module of each node, or -1 for none.
    labels: Ints
    #: The name of the method, or "partition" for the user's own.
    method: str
    #: What was asked for. Null networks and resampled data are searched with the same.
    options: SearchOptions
    #: The factor R and the scale L of the search, in the largest component if there are several.
    resolution: float = 1.0
    scale: float = np.inf
    #: A row for each setting that was tried, with the columns of scan.csv.
    scan: pd.DataFrame | None = None
    #: Node-by-module affiliations, for the fuzzy methods.
    fuzzy: Sparse | None = None

    #: For a method that takes one strong component at a time, the number of modules in each.
    counts: Ints | None = None
    #: Nodes that the sample missed, which took the module of their neighbours.
    missed: Mask | bool = False
    #: For CMSM: the core nodes, and whether the gap was clear, if one was looked for.
    is_core: Mask | None = None
    clear_gap: bool | None = None

    #: For a method that chooses by itself: what was chosen and why, in a sentence or two.
    reason: str | None = None
    #: False if it found nothing that beats chance.
    has_modules: bool = True
    #: By how many standard deviations the largest component is more modular than random networks.
    strength: float = np.nan
    #: Whether the edges are too few to tell, so that the best partition is given untested.
    is_thin: bool = False
    #: The AMI between its answers for this seed and for others.
    agreement: float = 1.0
    #: For each node, the share of its searches on perturbed weights that kept the node's module.
    stability: Floats | None = None
    #: Whether coarser and finer levels can be sought in the network's edges.
    may_nest: bool = False

    @property
    def count(self) -> int:
        """The number of modules; only those of the largest component, if each is searched alone."""
        return self.total_count if self.counts is None else int(self.counts[0])

    @property
    def total_count(self) -> int:
        return int(self.labels.max() + 1 if self.counts is None else self.counts.sum())

    @property
    def is_prescribed(self) -> bool:
        """Whether the user set the number of modules or the resolution, so no other was tried."""
        return bool(self.options.modules or self.options.resolution)

    @property
    def won_the_scan(self) -> bool:
        """Whether its settings were chosen among others, because they beat chance."""
        return self.scan is not None and bool(self.scan["chosen"].any())

    def total(self, values: Floats | None = None) -> Floats:
        """Sum a value of the nodes over each module; by default, count the nodes."""
        return sum_by(self.labels, values, self.total_count)

    def as_sets(self, nodes: Names) -> list[set[Hashable]]:
        """Return the modules as sets, then each unassigned node alone, as networkx expects."""
        starts, members = group_by(self.labels, self.labels.max() + 1)
        modules = [set(names) for names in np.split(nodes[members], starts[1:-1])]
        return [*filter(None, modules), *({node} for node in nodes[self.labels < 0])]
