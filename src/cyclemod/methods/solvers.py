"""Each method that takes one strong component is a file with a function solve(component, plan)."""

from importlib import import_module

from cyclemod.methods.component import Component, Part
from cyclemod.search.plan import Plan


def solve(component: Component, plan: Plan) -> Part:
    """Run the plan's method."""
    part: Part = import_module(f"cyclemod.methods.{plan.method}").solve(component, plan)
    return part
