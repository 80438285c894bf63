"""`Modules`: one method's answer."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from cyclemod.arrays import Floats, Ints, Mask, Sparse, group_by, indicator, rows_of
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.table import Cycles
from cyclemod.modules.maximize import Search
from cyclemod.modules.scores import crisp_qbar, modularity, return_shares
from cyclemod.network import Network
from cyclemod.runtime import one_blas_thread

Method = Literal["cmsm", "qbar", "q"]
METHODS: tuple[Method, ...] = ("cmsm", "qbar", "q")
TITLES = {"cmsm": "CMSM", "qbar": "Q̄-max", "q": "Q-max"}


def optional_ints(labels: Ints) -> pd.arrays.IntegerArray:
    """Return the labels with -1 as a missing value."""
    return pd.arrays.IntegerArray(labels.astype(np.int64), labels < 0)


@dataclass(frozen=True, eq=False, repr=False)
class Modules:
    """The modules that one method found. Get them from `cyclemod.find_modules`.

    Modules count from 0, component by component and by falling flow. `count`, `qbar` and `q`
    describe the largest component, at resolution 1 and the paper's infinite scale.
    """

    cycles: Cycles
    method: str
    #: The module of each of `network.nodes`, or -1 for none.
    labels: Ints
    search: Search
    scale: float
    #: Nodes that the sample missed, which took the module of their neighbours.
    missed: Mask
    #: For CMSM: node-by-module affiliations, the core nodes, and whether the gap was clear.
    fuzzy: Sparse | None = None
    is_core: Mask | None = None
    clear_gap: bool | None = None

    def __repr__(self) -> str:
        return f"<{self.count:,} modules by {self.method}, Q̄ = {self.qbar:.4f}>"

    @property
    def network(self) -> Network:
        return self.cycles.network

    @cached_property
    def count(self) -> int:
        return int(self.labels[self.network.components.members(0)].max()) + 1

    @cached_property
    def _qbar(self) -> tuple[float, float]:
        graph = CommunicationGraph.of(self.cycles)
        with one_blas_thread():
            return crisp_qbar(graph, self.labels[graph.members])

    @property
    def qbar(self) -> float:
        """Q̄ of the crisp partition."""
        return self._qbar[0]

    @property
    def qbar_stderr(self) -> float:
        """The sampling error of `qbar`."""
        return self._qbar[1]

    @cached_property
    def q(self) -> float:
        """Q of the crisp partition."""
        labels = self.labels[self.network.components.members(0)]
        return modularity(self.network.walk.block(0), indicator(labels))

    @cached_property
    def return_share(self) -> Floats:
        """The part of each module's flow that runs on cycles wholly inside it."""
        return return_shares(self.cycles, self.labels)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each node, indexed by the node's own label."""
        component = self.network.components.labels
        columns = {
            "component": optional_ints(component),
            "pi": np.where(component < 0, np.nan, self.network.walk.pi),
            "module": optional_ints(self.labels),
            "role": np.array([None, "acyclic"])[(component < 0).astype(int)],
        }
        if self.fuzzy is not None and self.is_core is not None:
            roles = np.where(self.is_core, "core", "transition")
            columns["role"] = np.where(component < 0, "acyclic", roles)
            largest = self.fuzzy.max(axis=1).toarray()
            columns["affiliation"] = np.where(component < 0, np.nan, largest)
        index = pd.Index(self.network.nodes, dtype=object, name="node", tupleize_cols=False)
        return pd.DataFrame(columns, index=index)

    def summary(self) -> pd.DataFrame:
        """Return a row for each module: its size, flow, return share and component."""
        assigned = self.labels >= 0
        labels = self.labels[assigned]
        component = np.zeros(labels.max() + 1, int)
        component[labels] = self.network.components.labels[assigned]
        columns = {
            "size": np.bincount(labels),
            "flow": np.bincount(labels, self.network.walk.visits[assigned]),
            "return_share": self.return_share,
            "component": component,
        }
        return pd.DataFrame(columns).rename_axis("module")

    def affiliations(self) -> pd.DataFrame:
        """Return the columns node, module and affiliation, without the rows that are zero."""
        matrix = indicator(self.labels) if self.fuzzy is None else self.fuzzy
        nodes = pd.Series(self.network.nodes[rows_of(matrix)], dtype=object)
        return pd.DataFrame({"node": nodes, "module": matrix.indices, "affiliation": matrix.data})

    def communities(self) -> list[set[Hashable]]:
        """Return the modules as sets, then each unassigned node alone, as networkx expects."""
        starts, members = group_by(self.labels, int(self.labels.max()) + 1)
        modules = [set(nodes) for nodes in np.split(self.network.nodes[members], starts[1:-1])]
        return modules + [{node} for node in self.network.nodes[self.labels < 0]]
