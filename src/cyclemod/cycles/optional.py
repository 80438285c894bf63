"""Go on without cycles where there are none, and leave it to each method to ask for them."""

from collections.abc import Callable

from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import NoCycleError
from cyclemod.network import Network
from cyclemod.series.trajectories import Trajectories


def cycles_if_any(decompose: Callable[..., Cycles], data: Network | Trajectories) -> Cycles:
    """Return decompose(data), or an empty list of cycles if the data has none."""
    try:
        return decompose(data)
    except NoCycleError:
        return Cycles.none(data if isinstance(data, Network) else data.network)
