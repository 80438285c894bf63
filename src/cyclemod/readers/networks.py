"""`read`: from a file or a Python object to a checked `Network`."""

import os
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from cyclemod._utils import limits
from cyclemod.errors import InputError, check_choice
from cyclemod.network import Network, from_edges
from cyclemod.readers import array_files, graph_files, objects
from cyclemod.readers.edges import Edges, Options
from cyclemod.readers.formats import detect, open_table
from cyclemod.readers.pajek import read_pajek
from cyclemod.readers.source import Source
from cyclemod.readers.tables.edge_list import read_edge_list
from cyclemod.readers.tables.matrix import is_matrix, read_matrix
from cyclemod.walk.steady import Kind

Loops = Literal["keep", "drop"]

_READERS = {
    **graph_files.READERS,
    "pajek": read_pajek,
    "mtx": array_files.read_matrix_market,
    "npy": array_files.read_npy,
    "npz": array_files.read_npz,
}


def read(
    data: Any,
    *,
    source: str | None = None,
    target: str | None = None,
    weight: str | None = None,
    header: bool | None = None,
    layout: Literal["edges", "matrix"] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    transpose: bool = False,
    kind: Kind = "weights",
    loops: Loops = "keep",
) -> Network:
    """Read a network. `Network.notes` says what was read; an ambiguous input is an error.

    Parameters
    ----------
    data
        The path of an edge list, a matrix or a graph file; a networkx or igraph graph; a NumPy or
        SciPy matrix; a DataFrame; a deeptime Markov model; or tuples (source, target[, weight]).
    source, target, weight
        Columns, by name or by number from 1. `weight` also names an edge attribute or an array
        of an archive, and "none" makes every edge count once.
    header, layout, delimiter, decimal, sheet
        What to assume of a table, in place of what is detected.
    transpose
        Reverse every edge, as for a matrix whose columns are the sources.
    kind
        "rates" and "flows" give cycle weights per unit of time, and in the flows' own unit.
    loops
        "drop" removes self-loops.

    Examples
    --------
    >>> read([("a", "b", 2), ("b", "a"), ("a", "b", 3)]).weights.toarray()
    array([[0., 5.],
           [1., 0.]])
    """
    check_choice("kind", kind, ("weights", "rates", "flows"))
    check_choice("loops", loops, ("keep", "drop"))
    options = Options(source, target, weight, header, layout, delimiter, decimal, sheet, kind)
    if isinstance(data, Network):
        if not transpose and options == Options():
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


def _read_file(file: Source, options: Options) -> Edges:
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
