"""Each method on one strong component. Nodes go by their place in it."""

from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, Sparse, renumber, row_argmax, with_data
from cyclemod._utils.caching import cached_property
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.modules.attach import attach
from cyclemod.modules.best import best_q, best_qbar
from cyclemod.modules.committors import committors
from cyclemod.modules.methods.cmsm import Cores, cores_within, find_cores
from cyclemod.modules.methods.overlap import overlapping_modules
from cyclemod.modules.optimize.maximize import Search
from cyclemod.modules.recipe import TITLES, Recipe


@dataclass(frozen=True, eq=False)
class Part:
    """The answer on one component."""

    labels: Ints
    missed: Mask
    fuzzy: Sparse | None = None
    is_core: Mask | None = None
    clear_gap: bool | None = None


class Component:
    """One component's cycles at one scale."""

    def __init__(self, cycles: Cycles, number: int, scale: float = np.inf) -> None:
        self.cycles, self.number, self.scale = cycles, number, scale

    @cached_property
    def graph(self) -> CommunicationGraph:
        return CommunicationGraph.of(self.cycles, component=self.number, scale=self.scale)

    def solve(self, recipe: Recipe, groups: Ints | None = None) -> Part:
        """Run the recipe's method. `groups` is a crisp partition that it is to build on."""
        if recipe.method in ("q", "qbar"):
            if groups is None:
                return self.maximize(recipe.method, recipe.search)
            missed = np.zeros(len(groups), bool)
            if recipe.method == "qbar":
                missed = ~np.isin(np.arange(len(groups)), self._places)
            return Part(groups, missed)
        start = None if groups is None else renumber(groups[self._places])
        if recipe.method == "overlap":
            return self._fuzzy(overlapping_modules(self.graph, recipe.search, start))[0]
        cores = self._cores(recipe, start)
        part, twins = self._fuzzy(committors(self.graph, cores.labels, recipe.search.threads))
        is_core = (cores.labels[twins] >= 0) & ~part.missed
        return replace(part, is_core=is_core, clear_gap=cores.clear_gap)

    def maximize(self, method: str, search: Search) -> Part:
        """Maximize Q for the method "q", and Q̄ for any other."""
        if method == "q":
            walk = self.cycles.network.walk
            _check_count(method, search, walk.components.sizes[self.number])
            labels = best_q(walk, self.number, search)
            return Part(labels, np.zeros(len(labels), bool))
        _check_count(method, search, len(self.graph))
        return self._filled_in(best_qbar(self.graph, search))

    @property
    def _places(self) -> Ints:
        return self.cycles.network.components.place[self.graph.members]

    def _filled_in(self, labels: Ints) -> Part:
        """Extend labels on the graph's nodes to the whole component."""
        network = self.cycles.network
        filled = np.full(network.components.sizes[self.number], -1)
        filled[self._places] = labels
        missed = filled < 0
        if missed.any():
            flow = network.walk.block(self.number)
            filled = attach(flow + flow.T, filled)
        return Part(filled, missed)

    def _cores(self, recipe: Recipe, groups: Ints | None) -> Cores:
        members = self.cycles.network.components.members(self.number)
        if recipe.cores is not None and (wanted := np.count_nonzero(recipe.cores[members] >= 0)):
            cores = renumber(recipe.cores[self.graph.members])
            if np.count_nonzero(cores >= 0) < wanted:
                raise InputError(
                    "the sample missed a node of your cores; raise the number of steps"
                )
            return Cores(cores, None)
        if groups is not None:
            cores = cores_within(self.graph, groups)
            if cores.max() + 1 >= (recipe.search.count or 1):
                return Cores(cores, None)
        return find_cores(self.graph, recipe.search, use_gap=recipe.use_gap)

    def _fuzzy(self, affiliations: Sparse) -> tuple[Part, Ints]:
        """Return the answer, and whose row each node took: a missed one copies a neighbour's."""
        solved = np.where(np.diff(affiliations.indptr) > 0, np.arange(len(self.graph)), -1)
        twins = self._filled_in(solved)
        fuzzy = affiliations[twins.labels]
        fuzzy.sort_indices()
        labels = row_argmax(with_data(fuzzy, np.round(fuzzy.data, 9)))
        return Part(labels, twins.missed, fuzzy), twins.labels


def _check_count(method: str, search: Search, nodes: int) -> None:
    if search.count and search.count > nodes:
        raise InputError(
            f"{TITLES[method]} cannot give {search.count} modules: each needs a node of the "
            f"largest component, so at most {nodes} are possible"
        )
