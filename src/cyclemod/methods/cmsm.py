"""CMSM: cores, and each node's chance to reach each of them first."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, renumber
from cyclemod.errors import InputError
from cyclemod.methods.component import Component, Part, check_count
from cyclemod.methods.cores.committors import committors
from cyclemod.methods.cores.grouping import cores_within, find_cores
from cyclemod.methods.qbar import best_qbar
from cyclemod.search.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    cores, clear_gap = _cores(component, plan)
    part = component.fuzzy(committors(component.graph, cores, plan.threads), cores >= 0)
    return replace(part, clear_gap=clear_gap)


def _cores(component: Component, plan: Plan) -> tuple[Ints, bool | None]:
    """Return each node's core or -1, and whether the gap was clear, if one was looked for."""
    graph, members = component.graph, component.cycles.network.components.members(component.number)
    if plan.cores is not None and (wanted := np.count_nonzero(plan.cores[members] >= 0)):
        cores = renumber(plan.cores[graph.members])
        if np.count_nonzero(cores >= 0) < wanted:
            raise InputError("the sample missed a node of your cores; raise the number of steps")
        return cores, None
    check_count(plan, len(graph))
    if (start := component.start_on_graph) is not None:
        return cores_within(graph, start, keep_all=bool(plan.modules)), None
    noise = component.cycles.relative_errors(graph.chosen)
    return find_cores(graph, noise, lambda search: best_qbar(component, search), plan)
