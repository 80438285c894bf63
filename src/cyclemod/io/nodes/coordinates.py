"""Where the user wants the nodes to be drawn."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.messages import listed, note, warn
from cyclemod.cycles.network import Network
from cyclemod.errors import InputError
from cyclemod.io.nodes.objects import node_table_of

#: Pairs of columns that are taken for coordinates unasked.
_USUAL = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))


def read_coordinates(given: Any, table: pd.DataFrame | None, network: Network) -> Any:
    """Return two columns with a row for each node, NaN where it has no place; or None."""
    if isinstance(given, Mapping):
        if not all(np.shape(place) == (2,) for place in given.values()):
            raise InputError("coordinates must map each node to a pair of numbers")
        rows = {node: {"x": x, "y": y} for node, (x, y) in given.items()}
        cells = node_table_of(rows, network).cells
    elif table is None:
        return None
    elif given is not None:
        cells = table[_named(given, list(table.columns))]
    else:
        columns = {name.lower(): name for name in table.columns}
        pair = next((pair for pair in _USUAL if set(pair) <= set(columns)), None)
        if pair is None:
            return None
        cells = table[[columns[name] for name in pair]]
    places = cells.apply(_numbers).reindex(network.labels)
    places[~np.isfinite(places).all(axis=1)] = np.nan
    first, second = map(repr, places.columns)
    if len(places.dropna().drop_duplicates()) < 2:
        if given is None:
            return None
        raise InputError(f"{first} and {second} hold no two different places, as numbers")
    if given is None:
        note(f"Nodes are drawn at the columns {first} and {second}; --coordinates chooses others.")
    if lacking := int(places.isna().any(axis=1).sum()):
        warn(f"{lacking:,} nodes have no coordinates, and are left out of the network's picture.")
    return places


def _named(given: Any, columns: list[str]) -> list[str]:
    names = [str(name).strip() for name in (given.split(",") if isinstance(given, str) else given)]
    if len(set(names)) != 2 or len(names) != 2 or not set(names) <= set(columns):
        raise InputError(
            f"--coordinates needs two columns of the node table, as X,Y; it has {listed(columns)}"
        )
    return names


def _numbers(cells: pd.Series) -> pd.Series:
    """A comma can only be a decimal mark here."""
    texts = cells.map(str).str.replace(",", ".")
    return pd.to_numeric(texts, errors="coerce").astype(float)
