"""`read`: from a file or a Python object to a checked `Network`."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.declaration import takes
from cyclemod._utils.process import contained
from cyclemod.errors import InputError
from cyclemod.network import Network, from_edges
from cyclemod.options import NetworkOptions
from cyclemod.readers import array_files, graph_files, objects
from cyclemod.readers.edges import Edges
from cyclemod.readers.formats import detect, open_table
from cyclemod.readers.pajek import read_pajek
from cyclemod.readers.source import Source
from cyclemod.readers.tables.edge_list import read_edge_list
from cyclemod.readers.tables.matrix import is_matrix, read_matrix
from cyclemod.walk.steady import Kind

_READERS = {
    **graph_files.READERS,
    "pajek": read_pajek,
    "mtx": array_files.read_matrix_market,
    "npy": array_files.read_npy,
    "npz": array_files.read_npz,
}


@takes(NetworkOptions)
@contained()
def read(data: Any, options: NetworkOptions) -> Network:
    """Read a network.

    Parameters
    ----------
    data
        The path of an edge list, a matrix or a graph file; a networkx or igraph graph; a NumPy or
        SciPy matrix; a DataFrame; a deeptime Markov model; or tuples (source, target[, weight]).

    Returns
    -------
    Network
        Its `notes` say what was read.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or a weight is negative or not finite.

    Examples
    --------
    >>> read([("a", "b", 2), ("b", "a"), ("a", "b", 3)]).weights.toarray()
    array([[0., 5.],
           [1., 0.]])

    References
    ----------
    docs/inputs.md lists the formats.
    """
    kind, transpose, loops = options.kind, options.transpose, options.loops
    if isinstance(data, Network):
        if options == NetworkOptions(loops=loops):
            return data.without_loops() if loops == "drop" else data
        network = _checked(objects.read_network(data, options), kind, transpose)
        network = replace(network, files=data.files)
    elif isinstance(data, str | os.PathLike | Source):
        file = data if isinstance(data, Source) else Source(data)
        edges = _read_file(file, options)
        with file.blamed():
            network = replace(_checked(edges, kind, transpose), files=((file.name, file.sha256),))
    else:
        network = _checked(objects.read_object(data, options), kind, transpose)
    return network.without_loops() if loops == "drop" else network


def _read_file(file: Source, options: NetworkOptions) -> Edges:
    file.check_size(limits.FILE_BYTES)
    if reader := _READERS.get(detect(file)):
        if options.source or options.target:
            raise file.error("it has no columns, so leave out --source and --target")
        with file.blamed():
            return reader(file, options)
    table = open_table(file, options)
    return (read_matrix if is_matrix(table, options) else read_edge_list)(table, options)


def _checked(edges: Edges, kind: Kind, transpose: bool) -> Network:
    sources, targets = np.asarray(edges.sources, np.int32), np.asarray(edges.targets, np.int32)
    weights, notes = np.asarray(edges.weights, np.float64), list(edges.notes)
    if transpose:
        sources, targets = targets, sources
        notes.append("Every edge was reversed.")
    if np.any(edges.undirected):
        both = (sources != targets) & np.asarray(edges.undirected, bool)
        sources, targets = np.append(sources, targets[both]), np.append(targets, sources[both])
        weights = np.append(weights, weights[both])
        notes.append(f"{both.sum():,} undirected edges count both ways.")
    if kind == "rates" and _only_columns_balance(sources, targets, weights):
        raise InputError(
            "this rate matrix sums to zero by column, so its columns are the sources; "
            + ("leave out" if transpose else "pass")
            + " --transpose"
        )
    return from_edges(edges.names, sources, targets, weights, kind=kind, notes=notes)


def _only_columns_balance(sources: Any, targets: Any, rates: Any) -> bool:
    if not (np.isfinite(rates).all() and (rates[sources == targets] < 0).any()):
        return False
    rows, columns = (
        (abs(np.bincount(ends, rates)) <= 1e-3 * np.bincount(ends, abs(rates))).all()
        for ends in (sources, targets)
    )
    return bool(columns and not rows)
