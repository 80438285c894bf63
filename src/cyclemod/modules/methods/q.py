"""Q-max, the baseline: the partition with the most flow inside modules, beyond chance."""

from cyclemod._utils.arrays import Ints
from cyclemod._utils.caching import kept_on_owner
from cyclemod.modules.component import Component, Part, check_count
from cyclemod.modules.optimize.maximize import Search, maximize_explicit
from cyclemod.modules.plan import Plan
from cyclemod.walk.steady import Walk


def solve(component: Component, plan: Plan) -> Part:
    if component.start is not None:
        return Part(component.start)
    check_count(plan, component.flow.shape[0], "a node of the largest component")
    return Part(best_q(component.cycles.network.walk, component.number, plan.search))


@kept_on_owner
def best_q(walk: Walk, component: int, search: Search) -> Ints:
    flow = walk.block(component)
    return maximize_explicit((flow + flow.T) / 2, flow.sum(axis=1), search)
