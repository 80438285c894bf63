"""Real data that comes with the package."""

from importlib.resources import as_file, files

import pandas as pd

from cyclemod.cycles.network import Network
from cyclemod.io.read_network import read_network
from cyclemod.options import NetworkOptions


def bike_trips() -> pd.DataFrame:
    """The trips of Bay Area Bike Share in February 2014: `source`, `target`, `time` and `bike`.

    A station is named by its city and its number, and `time` is the local time of departure. The
    data is from Bay Area Bike Share (CC0), as distributed in Arun Srinivasan's bikeshare14.

    >>> len(bike_trips())
    19024
    """
    with as_file(files(__package__) / "bike-trips.csv.gz") as path:
        return pd.read_csv(path, parse_dates=["time"])


def flights() -> Network:
    """The flights between 305 US airports in 2008, weighted by their number.

    The data is from the US Bureau of Transportation Statistics (public domain), as distributed in
    vega-datasets.

    >>> flights()
    <Network of 305 nodes and 5,366 edges>
    """
    with as_file(files(__package__) / "flights-airport.csv") as path:
        return read_network(path, NetworkOptions())
