"""One file for each entry of `options.METHODS`, with a function solve(component, plan).

That of a method for the whole network is solve(network, options).
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cyclemod.modules.component import Component, Part
from cyclemod.modules.plan import Plan
from cyclemod.network import Network
from cyclemod.options import SearchOptions

if TYPE_CHECKING:  # It is found with the help of the other methods.
    from cyclemod.modules.whole.recommend import Recommendation


def solve(component: Component, plan: Plan) -> Part:
    """Run the plan's method."""
    part: Part = import_module(f"{__name__}.{plan.method}").solve(component, plan)
    return part


def solve_whole(network: Network, options: SearchOptions) -> "Recommendation":
    """Run a method that takes the whole network."""
    answer: Recommendation = import_module(f"{__name__}.{options.method}").solve(network, options)
    return answer
