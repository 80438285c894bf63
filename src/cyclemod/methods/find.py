"""The way into every method: find a partition, or repeat its search on a copy of the data."""

from dataclasses import replace

from cyclemod.cycles.cycles import Cycles
from cyclemod.methods import by_component
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import METHODS, SearchOptions
from cyclemod.search.partition import Partition


def find(cycles: Cycles, options: SearchOptions) -> Partition:
    """Choose whatever the options leave open, and search."""
    if METHODS[options.method].is_whole:
        return recommend(cycles.network, options)
    return by_component.find(cycles, options)


def repeat(found: Partition, copy: Cycles) -> Partition:
    """Search quickly and on one thread, with the settings that were chosen for `found`."""
    if not METHODS[found.options.method].is_whole:
        return by_component.repeat(found, copy)
    return recommend(copy.network, replace(found.options, threads=1))
