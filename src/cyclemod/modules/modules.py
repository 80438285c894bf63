"""`Modules`: one method's answer."""

import os
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    group_by,
    indicator,
    row_argmax,
    rows_of,
    sum_by,
)
from cyclemod._utils.caching import Value, cached_property
from cyclemod._utils.process import contained
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.entropy import entropy_by_node
from cyclemod.io.writing.graphml import write_graphml
from cyclemod.modules.plan import Choice
from cyclemod.modules.scores import crisp_qbar, modularity, return_shares
from cyclemod.modules.verdict import kinds
from cyclemod.network import Network
from cyclemod.options import METHODS, TITLES


def optional_ints(labels: Ints) -> pd.arrays.IntegerArray:
    """Return the labels with -1 as a missing value."""
    return pd.arrays.IntegerArray(labels.astype(np.int64), labels < 0)


def as_sets(network: Network, labels: Ints) -> list[set[Hashable]]:
    """Return the modules as sets, then each unassigned node alone, as networkx expects."""
    starts, members = group_by(labels, labels.max() + 1)
    modules = [set(nodes) for nodes in np.split(network.nodes[members], starts[1:-1])]
    return [*filter(None, modules), *({node} for node in network.nodes[labels < 0])]


@dataclass(frozen=True, eq=False, repr=False)
class Modules(Value):
    """The modules that one method found. Get them from `cyclemod.find_modules`.

    Modules count from 0, component by component and by falling flow. `count`, `qbar` and `q`
    describe the largest component, at resolution 1 and the paper's infinite scale. The modules of
    "auto" span components: `count` counts them all, and their flow is the observed weight.
    """

    cycles: Cycles
    method: str
    #: The module of each of `network.nodes`, or -1 for none.
    labels: Ints
    #: The number of modules in each component; one number for a method that takes them all at once.
    counts: Ints
    choice: Choice
    #: Nodes that the sample missed, which took the module of their neighbours.
    missed: Mask
    #: Node-by-module affiliations, for the fuzzy methods.
    fuzzy: Sparse | None = None
    #: For CMSM: the core nodes, and whether the gap was clear, if one was looked for.
    is_core: Mask | None = None
    clear_gap: bool | None = None

    def __repr__(self) -> str:
        return f"<{self.count:,} modules by {self.method}, Q̄ = {self.qbar:.4f}>"

    def _repr_html_(self) -> str:
        table = self.summary()[: self.count]
        busiest = [", ".join(map(str, self.busiest(module, 5))) for module in table.index[:20]]
        shown = table[:20].drop(columns="component").assign(busiest=busiest)
        rest = f" The {len(shown)} heaviest:" if len(shown) < self.count else ""
        return (
            f"<p><b>{TITLES[self.method]}</b>: {self.count:,} modules {self.extent}; "
            f"Q̄ = {self.qbar:.4f}, Q = {self.q:.4f}.{rest}</p>"
            + shown.to_html(float_format="%.3g", classes="tex2jax_ignore mathjax_ignore")
        )

    @property
    def network(self) -> Network:
        return self.cycles.network

    @property
    def is_whole(self) -> bool:
        """Whether the modules are of the whole network, and may span its strong components."""
        return METHODS[self.choice.options.method].is_whole

    @property
    def extent(self) -> str:
        """What `count` covers, in words."""
        return "in the whole network" if self.is_whole else "in the largest component"

    @property
    def edge_flow(self) -> Sparse:
        """The flow on each edge: its share of the observed weight, or else of the walk's steps."""
        return self.network.shares if self.is_whole else self.network.walk.flow

    @cached_property
    def node_flow(self) -> Floats:
        """The flow through each node. Observed weights need not balance, so each end takes half."""
        if self.is_whole:
            return (self.edge_flow.sum(axis=0) + self.edge_flow.sum(axis=1)) / 2
        return self.network.walk.visits

    @property
    def count(self) -> int:
        return int(self.counts[0])

    @property
    def scale(self) -> float:
        """The scale L at which the largest component was searched."""
        return self.choice.largest.scale

    @property
    def resolution(self) -> float:
        """The factor R with which the largest component was searched."""
        return self.choice.largest.resolution

    @property
    def scan(self) -> pd.DataFrame | None:
        """With the method or the scale "auto", a row for each setting that was tried."""
        return self.choice.scan

    @cached_property
    def _qbar(self) -> tuple[float, float]:
        if not self.cycles.closes_in_largest:
            return np.nan, np.nan
        graph = CommunicationGraph.of(self.cycles)
        with contained():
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
        if not len(self.cycles):
            return np.nan
        labels = self.labels[self.network.components.members(0)]
        return modularity(self.network.walk.block(0), indicator(labels))

    @cached_property
    def return_share(self) -> Floats:
        """The part of each module's flow that runs on cycles wholly inside it."""
        if not len(self.cycles):
            return np.zeros(self.count)
        return return_shares(self.cycles, self.labels, int(self.counts.sum()))

    @cached_property
    def kinds(self) -> list[str]:
        """For each module, whether flow returns inside it or only passes through."""
        with contained():
            found = list(map(str, kinds(self.network, self.labels)))
        # The last modules of a fuzzy method may be no node's main one.
        return found + ["undecided"] * (int(self.counts.sum()) - len(found))

    def _components(self) -> Ints | pd.arrays.IntegerArray:
        """Return each module's component: that of most of its nodes on cycles, if it has any."""
        if not self.is_whole:
            return np.repeat(np.arange(len(self.counts)), self.counts)
        shared = Sparse(indicator(self.labels).T @ indicator(self.network.components.labels))
        return optional_ints(row_argmax(shared))

    def total(self, values: Floats | None = None) -> Floats:
        """Sum a value of the nodes over each module; by default, count the nodes."""
        return sum_by(self.labels, values, self.counts.sum())

    def busiest(self, module: int, count: int) -> list[Hashable]:
        """Return a module's most visited nodes."""
        members = np.flatnonzero(self.labels == module)
        order = np.argsort(-self.node_flow[members], kind="stable")
        return list(self.network.nodes[members[order[:count]]])

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each node, indexed by the node's own label."""
        component = self.network.components.labels
        acyclic = component < 0
        roles = None if self.is_core is None else np.where(self.is_core, "core", "transition")
        columns = {
            "component": optional_ints(component),
            "pi": np.where(acyclic, np.nan, self.network.walk.pi if len(self.cycles) else 0),
            "module": optional_ints(self.labels),
            "role": np.where(acyclic, "acyclic", np.array(roles)),
        }
        if self.fuzzy is not None:
            columns["affiliation"] = np.where(acyclic, np.nan, self.fuzzy.max(axis=1).toarray())
        columns["attached"] = self.missed | (acyclic & (self.labels >= 0) & (not self.is_whole))
        return pd.DataFrame(columns, index=self.network.labels)

    def summary(self) -> pd.DataFrame:
        """Return a row for each module."""
        entropy = self.total(entropy_by_node(self.network)) if len(self.cycles) else np.nan
        columns = {
            "size": self.total(),
            "flow": self.total(self.node_flow),
            "return_share": self.return_share,
            "component": self._components(),
            "entropy_production": entropy,
            "kind": self.kinds,
        }
        return pd.DataFrame(columns).rename_axis("module")

    def affiliations(self) -> pd.DataFrame:
        """Return the columns node, module and affiliation, without the rows that are zero."""
        matrix = indicator(self.labels) if self.fuzzy is None else self.fuzzy
        nodes = pd.Series(self.network.nodes[rows_of(matrix)], dtype=object)
        return pd.DataFrame({"node": nodes, "module": matrix.indices, "affiliation": matrix.data})

    def communities(self) -> list[set[Hashable]]:
        """Return the modules as sets, then each unassigned node alone, as networkx expects."""
        return as_sets(self.network, self.labels)

    def write_graphml(self, path: str | os.PathLike[str]) -> None:
        """Write the network with the columns of `to_frame`, for Gephi and Cytoscape."""
        write_graphml(self.network.weights, self.to_frame(), path)
