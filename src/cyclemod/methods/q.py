"""Q-max, the baseline: the partition with the most flow inside modules, beyond chance."""

from cyclemod._utils.arrays import Ints
from cyclemod._utils.caching import kept_on_owner
from cyclemod.cycles.walk.steady import Walk
from cyclemod.methods.component import Component, Part, check_count
from cyclemod.search.maximize import Search, maximize_explicit
from cyclemod.search.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    if component.start is not None:
        return Part(component.start)
    check_count(plan, component.flow.shape[0], "a node of the largest component")
    return Part(best_q(component.cycles.network.walk, component.number, plan.search))


@kept_on_owner
def best_q(walk: Walk, component: int, search: Search) -> Ints:
    flow = walk.block(component)
    return maximize_explicit((flow + flow.T) / 2, flow.sum(axis=1), search)
