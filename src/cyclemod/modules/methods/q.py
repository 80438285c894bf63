"""Q-max, the baseline: the partition with the most flow inside modules, beyond chance."""

from cyclemod.modules.component import Component, Part, check_count
from cyclemod.modules.optimize.maximize import maximize_explicit
from cyclemod.modules.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    if component.start is not None:
        return Part(component.start)
    flow = component.flow
    check_count(plan, flow.shape[0])
    return Part(maximize_explicit((flow + flow.T) / 2, flow.sum(axis=1), plan.search))
