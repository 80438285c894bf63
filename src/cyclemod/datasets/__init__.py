"""Data to try: the paper's graphs, planted groups, US flights, bike trips and time series."""

from cyclemod.datasets.generated import (
    barbell,
    false_module,
    network_of,
    planted,
    ring_chain,
    two_cycles,
    wheel_switch,
)
from cyclemod.datasets.series import driven_ring, lorenz, two_centres
from cyclemod.datasets.shipped import bike_trips, flights

__all__ = [
    "barbell",
    "bike_trips",
    "driven_ring",
    "false_module",
    "flights",
    "lorenz",
    "network_of",
    "planted",
    "ring_chain",
    "two_centres",
    "two_cycles",
    "wheel_switch",
]
