"""Real data that comes with the package."""

from importlib.resources import as_file, files

from cyclemod.cycles.network import Network
from cyclemod.io.read_network import read_network
from cyclemod.options import NetworkOptions


def flights() -> Network:
    """The flights between 305 US airports in 2008, weighted by their number.

    The data is from the US Bureau of Transportation Statistics (public domain), as distributed in
    vega-datasets.

    >>> flights()
    <Network of 305 nodes and 5,366 edges>
    """
    with as_file(files(__package__) / "flights-airport.csv") as path:
        return read_network(path, NetworkOptions())
