"""What a method is given, and what it returns. Nodes go by their place in the component."""

from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, Sparse, renumber, row_argmax, with_data
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.options import TITLES
from cyclemod.search.attach import attach
from cyclemod.search.plan import Plan

#: Affiliations that agree to this many decimals tie, whatever the solver's rounding.
DECIMALS_OF_AFFILIATION = 9


@dataclass(frozen=True, eq=False)
class Part:
    """The answer on one component. Only `labels` is needed; see `Modules` for the rest."""

    labels: Ints
    missed: Mask | bool = False
    fuzzy: Sparse | None = None
    is_core: Mask | None = None
    clear_gap: bool | None = None


@dataclass(frozen=True, eq=False)
class Component:
    """One strong component's cycles at one scale."""

    cycles: Cycles
    number: int
    scale: float
    #: A crisp partition that the method is to build on, if a scan chose one.
    start: Ints | None = None

    @cached_property
    def flow(self) -> Sparse:
        return self.cycles.network.walk.block(self.number)

    @cached_property
    def graph(self) -> CommunicationGraph:
        """It lacks the nodes that the sample missed."""
        return CommunicationGraph.of(self.cycles, component=self.number, scale=self.scale)

    @property
    def places(self) -> Ints:
        """Where the graph's nodes are in the component."""
        return self.cycles.network.components.place[self.graph.members]

    @property
    def start_on_graph(self) -> Ints | None:
        return None if self.start is None else renumber(self.start[self.places])

    def crisp(self, labels: Ints) -> Part:
        """Extend labels of the graph's nodes to the whole component."""
        filled = np.full(self.flow.shape[0], -1)
        filled[self.places] = labels
        missed = filled < 0
        return Part(attach(self.flow + self.flow.T, filled) if missed.any() else filled, missed)

    def fuzzy(self, affiliations: Sparse, is_core: Mask | None = None) -> Part:
        """The same for affiliations: a node that has none copies a neighbour's."""
        solved = np.diff(affiliations.indptr) > 0
        twins = self.crisp(np.where(solved, np.arange(len(solved)), -1))
        fuzzy = affiliations[twins.labels]
        fuzzy.sort_indices()
        labels = row_argmax(with_data(fuzzy, np.round(fuzzy.data, DECIMALS_OF_AFFILIATION)))
        if is_core is not None:
            is_core = is_core[twins.labels] & np.logical_not(twins.missed)
        return replace(twins, labels=labels, fuzzy=fuzzy, is_core=is_core)


def check_count(
    plan: Plan, most: int, each_needs: str = "a node on a cycle that was found"
) -> None:
    if plan.modules and plan.modules > most:
        raise InputError(
            f"{TITLES[plan.method]} cannot give {plan.modules} modules: each needs {each_needs}, "
            f"so at most {most} are possible"
        )
