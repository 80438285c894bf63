"""Q̄-max: the partition with the most communication inside modules, beyond chance."""

import numpy as np

from cyclemod._utils.arrays import Ints, renumber
from cyclemod._utils.caching import kept_on_owner
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.methods.component import Component, Part, check_count
from cyclemod.methods.q import best_q
from cyclemod.search.maximize import TIE_BREAK, Objective, Search, maximize_factored
from cyclemod.search.plan import Plan
from cyclemod.search.twins import twin_groups

#: Merging twins copies the cycles, which pays if it leaves this share of the nodes.
_WORTH_MERGING = 0.75


def solve(component: Component, plan: Plan) -> Part:
    if (start := component.start) is not None:
        return Part(start, missed=~np.isin(np.arange(len(start)), component.places))
    check_count(plan, len(component.graph))
    return component.crisp(best_qbar(component, plan.search))


def best_qbar(component: Component, search: Search) -> Ints:
    """Return the labels of the graph's nodes, on which other methods build too."""
    return _maximum(component.graph, search, component=component)


@kept_on_owner
def _maximum(graph: CommunicationGraph, search: Search, *, component: Component) -> Ints:
    objective, items = Objective.of(graph), np.arange(len(graph))
    twins = twin_groups(graph, search.resolution * TIE_BREAK, search.count)
    if twins.max() < _WORTH_MERGING * len(graph):
        objective, items = objective.contracted(twins), twins

    def by_edges() -> Ints:
        """The flow is far sparser than I, so its search gets further where both agree."""
        labels = best_q(component.cycles.network.walk, component.number, search)
        return renumber(labels[component.places][np.unique(items, return_index=True)[1]])

    # A hurried search is one of many, which cannot each afford a second.
    return maximize_factored(objective, search, by_edges if search.effort >= 1 else None)[items]
