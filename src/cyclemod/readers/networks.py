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
from cyclemod.readers.edges import Edges
from cyclemod.readers.formats import detect
from cyclemod.readers.objects import read_object
from cyclemod.readers.source import Source
from cyclemod.readers.tables.edge_list import read_edge_list
from cyclemod.readers.tables.matrix import is_matrix, read_matrix

#: A generator's sums count as zero below this share of its rates, as files round their numbers.
_BALANCE = 1e-3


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
    if isinstance(data, Network) and options == NetworkOptions(loops=options.loops):
        network = data
    elif isinstance(data, str | os.PathLike | Source):
        network = _read_file(data if isinstance(data, Source) else Source(data), options)
    else:
        network = _checked(read_object(data, options), options)
        network = replace(network, files=data.files) if isinstance(data, Network) else network
    return network.without_loops() if options.loops == "drop" else network


def _read_file(file: Source, options: NetworkOptions) -> Network:
    file.check_size(limits.FILE_BYTES)
    with file.blamed():
        found = detect(file, options)
        if found.edges:
            edges = found.edges(file, options)
        else:
            table = found.open_table(file, options)
            edges = (read_matrix if is_matrix(table, options) else read_edge_list)(table, options)
        return replace(_checked(edges, options), files=((file.name, file.sha256),))


def _checked(edges: Edges, options: NetworkOptions) -> Network:
    sources, targets = np.asarray(edges.sources, np.int32), np.asarray(edges.targets, np.int32)
    weights, notes = np.asarray(edges.weights, np.float64), list(edges.notes)
    if options.transpose:
        sources, targets = targets, sources
        notes.append("Every edge was reversed.")
    if np.any(edges.undirected):
        both = (sources != targets) & np.asarray(edges.undirected, bool)
        sources, targets = np.append(sources, targets[both]), np.append(targets, sources[both])
        weights = np.append(weights, weights[both])
        notes.append(f"{both.sum():,} undirected edges count both ways.")
    if options.kind == "rates" and _only_columns_balance(sources, targets, weights):
        raise InputError(
            "this rate matrix sums to zero by column, so its columns are the sources; "
            + ("leave out" if options.transpose else "pass")
            + " --transpose"
        )
    return from_edges(edges.names, sources, targets, weights, kind=options.kind, notes=notes)


def _only_columns_balance(sources: Any, targets: Any, rates: Any) -> bool:
    if not (np.isfinite(rates).all() and (rates[sources == targets] < 0).any()):
        return False
    rows, columns = (
        (abs(np.bincount(ends, rates)) <= _BALANCE * np.bincount(ends, abs(rates))).all()
        for ends in (sources, targets)
    )
    return bool(columns and not rows)
