"""`read`: from a file or a Python object to a checked `Network`."""

import os
from typing import Any

from cyclemod import limits
from cyclemod.network import Network, from_edges
from cyclemod.readers.edge_list import read_edge_list
from cyclemod.readers.options import Options
from cyclemod.readers.source import Source
from cyclemod.readers.table import text_table


def read(data: Any) -> Network:
    """Read a network from an edge list: a file, or tuples (source, target[, weight])."""
    if isinstance(data, Network):
        return data
    if isinstance(data, str | os.PathLike | Source):
        source = data if isinstance(data, Source) else Source(data)
        source.check_size(limits.FILE_BYTES)
        edges = read_edge_list(text_table(source), Options())
        return from_edges(
            edges.names, edges.sources, edges.targets, edges.weights, notes=edges.notes
        )
    numbers: dict[Any, int] = {}
    ends = [[numbers.setdefault(edge[end], len(numbers)) for edge in data] for end in (0, 1)]
    weights = [edge[2] if len(edge) > 2 else 1 for edge in data]
    return from_edges(list(numbers), ends[0], ends[1], weights)
