"""`Modules`: a partition with its measures."""

import os
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    indicator,
    optional_ints,
    row_argmax,
    rows_of,
    throughput,
)
from cyclemod._utils.caching import cached_property
from cyclemod._utils.process import contained
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.entropy import entropy_by_node
from cyclemod.cycles.network import Network
from cyclemod.data.kinds import data_of
from cyclemod.io.writing.graphml import write_graphml
from cyclemod.measures.scores import crisp_qbar, return_shares
from cyclemod.measures.verdict import Circulation, circulation_of
from cyclemod.options import TITLES
from cyclemod.search.modularity import modularity_on
from cyclemod.search.partition import Partition


@dataclass(frozen=True, eq=False, repr=False)
class Modules(Partition):
    """The modules that one method found. Get them from `cyclemod.find_modules`.

    Modules count from 0, component by component and by falling flow. `count`, `qbar` and `q`
    describe the largest component, at resolution 1 and the paper's infinite scale. The modules of
    "auto" span components: `count` counts them all, and their flow is the observed weight.
    """

    cycles: Cycles = field(kw_only=True)

    @classmethod
    def of(cls, partition: Partition, cycles: Cycles) -> "Modules":
        scan = None if partition.scan is None else partition.scan.copy()  # Users may change it.
        state = partition.__getstate__()
        state.update(cycles=cycles, scan=scan)
        return cls(**state)

    def __repr__(self) -> str:
        return f"<{self.count:,} modules by {self.method}, Q̄ = {self.qbar:.4f}>"

    def _repr_html_(self) -> str:
        table = self.summary()[: self.count]
        busiest = [", ".join(map(str, self.busiest(module, 5))) for module in table.index[:20]]
        shown = table[:20].drop(columns="component").assign(busiest=busiest)
        extent = "whole network" if self.counts is None else "largest component"
        rest = f" The {len(shown)} heaviest:" if len(shown) < self.count else ""
        return (
            f"<p><b>{TITLES[self.method]}</b>: {self.count:,} modules in the {extent}; "
            f"Q̄ = {self.qbar:.4f}, Q = {self.q:.4f}.{rest}</p>"
            + shown.to_html(float_format="%.3g", classes="tex2jax_ignore mathjax_ignore")
        )

    @property
    def network(self) -> Network:
        return self.cycles.network

    @cached_property
    def node_flow(self) -> Floats:
        """The flow through each node: of the walk, or of the weights if modules span components."""
        if self.counts is not None:
            return self.network.walk.visits
        return throughput(self.network.shares)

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
        return modularity_on(self.network.walk.block(0), indicator(labels))

    @cached_property
    def return_share(self) -> Floats:
        """The part of the walk's steady flow in each module that is on cycles wholly inside it."""
        if not len(self.cycles):
            return np.zeros(self.count)
        return return_shares(self.cycles, self.labels, self.total_count)

    @cached_property
    def circulation(self) -> Circulation:
        return circulation_of(self.cycles, self.labels, self.total_count, self.options.seed)

    def _components(self) -> Ints | pd.arrays.IntegerArray:
        """Return each module's component: that of most of its nodes on cycles, if it has any."""
        if self.counts is not None:
            return np.repeat(np.arange(len(self.counts)), self.counts)
        shared = Sparse(indicator(self.labels).T @ indicator(self.network.components.labels))
        return optional_ints(row_argmax(shared))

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
        columns["attached"] = self.missed | (
            acyclic & (self.labels >= 0) & (self.counts is not None)
        )
        return pd.DataFrame(columns, index=self.network.labels)

    def summary(self) -> pd.DataFrame:
        """Return a row for each module."""
        columns = {
            "size": self.total(),
            "flow": self.total(self.node_flow),
            **self.circulation._asdict(),
            "component": self._components(),
        }
        if data_of(self.network).is_markov_chain:
            has_walk = len(self.network.components) > 0
            entropy = self.total(entropy_by_node(self.network)) if has_walk else np.nan
            columns["entropy_production"] = entropy
        return pd.DataFrame(columns | {"kind": self.circulation.kinds}).rename_axis("module")

    def affiliations(self) -> pd.DataFrame:
        """Return the columns node, module and affiliation, without the rows that are zero."""
        matrix = indicator(self.labels) if self.fuzzy is None else self.fuzzy
        nodes = pd.Series(self.network.nodes[rows_of(matrix)], dtype=object)
        return pd.DataFrame({"node": nodes, "module": matrix.indices, "affiliation": matrix.data})

    def communities(self) -> list[set[Hashable]]:
        """Return the modules as sets, then each unassigned node alone, as networkx expects."""
        return self.as_sets(self.network.nodes)

    def write_graphml(self, path: str | os.PathLike[str]) -> None:
        """Write the network with the columns of `to_frame`, for Gephi and Cytoscape."""
        write_graphml(self.network.weights, self.to_frame(), path)
