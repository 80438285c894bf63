"""One file for each entry of `options.METHODS`, with a function solve(component, plan)."""

from importlib import import_module

from cyclemod.modules.component import Component, Part
from cyclemod.modules.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    """Run the plan's method."""
    part: Part = import_module(f"{__name__}.{plan.method}").solve(component, plan)
    return part
