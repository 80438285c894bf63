"""Q̄-max: the partition with the most communication inside modules, beyond chance."""

import numpy as np

from cyclemod.modules.component import Component, Part, check_count
from cyclemod.modules.optimize.maximize import best_qbar
from cyclemod.modules.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    if (start := component.start) is not None:
        return Part(start, missed=~np.isin(np.arange(len(start)), component.places))
    check_count(plan, len(component.graph))
    return component.crisp(best_qbar(component.graph, plan.search))
