"""Networks that are already in memory. Nothing is changed, and labels stay as they are."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from cyclemod._utils import limits
from cyclemod.cycles.network import Network
from cyclemod.errors import InputError
from cyclemod.io.idle_options import FOR_COLUMNS, refuse_idle
from cyclemod.io.networks.edges import Edges, matrix_weights
from cyclemod.io.networks.frames import read_frame, read_series
from cyclemod.io.networks.values import attribute_weights, between, by_attribute, real_numbers
from cyclemod.options import NetworkOptions


def is_from(package: str, data: Any) -> bool:
    """Ask the object's classes, so that the package need not be installed."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(data).__mro__)


def is_networkx(data: Any) -> bool:
    return is_from("networkx", data) and hasattr(data, "is_directed")


def is_igraph(data: Any) -> bool:
    return is_from("igraph", data) and hasattr(data, "get_edgelist")


def read_object(data: Any, options: NetworkOptions) -> Edges:
    is_array = isinstance(data, np.ndarray) or sparse.issparse(data)
    is_by_pairs = isinstance(data, pd.Series) and data.index.nlevels > 1
    is_iterable = isinstance(data, Iterable) and not isinstance(data, Mapping | bytes)
    # Whether it is of this kind, the kind's title, its reader, and the options that it takes.
    kinds: list[tuple[bool, str, Callable[..., Edges], tuple[str, ...]]] = [
        (isinstance(data, Network), "a network", _read_network, ("layout",)),
        (is_networkx(data), "a networkx graph", _read_networkx, ()),
        (isinstance(data, pd.DataFrame), "a DataFrame", read_frame, FOR_COLUMNS),
        (is_by_pairs, "a Series", read_series, FOR_COLUMNS),
        (is_array, "an array", read_array, ("layout",)),
        (is_igraph(data), "an igraph graph", _read_igraph, ()),
        (is_from("deeptime", data), "a deeptime model", _read_markov_model, ("layout",)),
        (is_iterable, "a list of edges", _read_tuples, ("layout",)),
    ]
    for fits, title, reader, takes in kinds:
        if fits:
            refuse_idle(options, takes, title)
            return reader(data, options, title)
    raise InputError(f"cannot read a network from an object of type {type(data).__name__}")


def _read_networkx(graph: Any, options: NetworkOptions, what: str) -> Edges:
    place = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    attributes = by_attribute([data for _, _, data in edges])
    weights, note = attribute_weights(attributes, len(edges), options)
    sources, targets = ([place[edge[end]] for edge in edges] for end in (0, 1))
    notes = [f"Read {what}; {note}"]
    return Edges(list(place), sources, targets, weights, notes, not graph.is_directed())


def vertex_names(graph: Any) -> Any:
    # Graph.from_networkx keeps the nodes in _nx_name, and then "name" is just one of their data.
    keys = [key for key in ("_nx_name", "name") if key in graph.vs.attributes()]
    complete = [graph.vs[key] for key in keys if None not in graph.vs[key]]
    if keys and not complete:
        raise InputError(f"some vertices have a {keys[-1]!r} and others have none")
    names = complete[0] if complete else range(graph.vcount())
    if len(set(names)) < len(names):
        raise InputError("two vertices have the same name")
    return names


def _read_igraph(graph: Any, options: NetworkOptions, what: str) -> Edges:
    names = vertex_names(graph)
    attributes = {key: graph.es[key] for key in graph.es.attributes()}
    weights, note = attribute_weights(attributes, graph.ecount(), options)
    sources, targets = np.array(graph.get_edgelist(), int).reshape(-1, 2).T
    notes = [f"Read {what}; {note}"]
    return Edges(names, sources, targets, weights, notes, not graph.is_directed())


def _read_markov_model(model: Any, options: NetworkOptions, what: str) -> Edges:
    attribute = next((a for a in ("transition_matrix", "count_matrix") if hasattr(model, a)), None)
    if attribute is None:
        raise InputError(
            f"a {type(model).__name__} has no transition matrix; pass its fitted model"
        )
    counts = model if attribute == "count_matrix" else getattr(model, "count_model", None)
    edges = read_array(getattr(model, attribute), options, f"{what}'s {attribute}")
    return edges if counts is None else replace(edges, names=counts.state_symbols)


def _read_network(network: Network, options: NetworkOptions, what: str) -> Edges:
    edges = read_array(network.weights, options, what)
    return replace(edges, names=network.nodes, notes=network.notes)


def read_array(array: Any, options: NetworkOptions, what: str) -> Edges:
    if array.ndim != 2:
        hint = "; for a sequence of states pass --sequence" * (array.ndim == 1)
        raise InputError(f"a matrix has two dimensions, and this array has {array.ndim}{hint}")
    if array.dtype.kind == "O":
        array = real_numbers(array, "a matrix must hold real numbers, and this holds other objects")
    if array.dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {array.dtype}")
    if options.layout == "edges" and array.shape[1] in (2, 3) and not sparse.issparse(array):
        if not (np.isfinite(array[:, :2]).all() and (array[:, :2] == array[:, :2].round()).all()):
            raise InputError("the first two columns of an array of edges must be whole numbers")
        weights = array[:, 2] if array.shape[1] == 3 else np.ones(len(array))
        note = f"Read {what} as rows of source, target and, if present, weight."
        sources, targets = array[:, :2].astype(np.int64).T
        return between(sources, targets, matrix_weights(weights, options), [note])
    if array.shape[0] != array.shape[1]:
        raise InputError(
            f"the matrix is not square: {array.shape[0]} rows, {array.shape[1]} columns; for rows "
            "of edges pass --layout edges, and for a time series --sequence"
        )
    if options.layout == "edges":
        options.refuse(["layout"], "edges needs a dense array of 2 or 3 columns; this is a matrix")
    limits.check("nodes", array.shape[0], limits.NODES)
    if sparse.issparse(array):
        entries = sparse.coo_array(array)
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        array = np.asarray(np.ma.filled(array, 0))
        limits.check("edges", int(np.count_nonzero(array)), limits.EDGES)
        rows, columns = np.nonzero(array)
        values = array[rows, columns]
    note = f"Read {what} as a matrix; weights are its entries, from row to column."
    return Edges(range(array.shape[0]), rows, columns, matrix_weights(values, options), [note])


def _read_tuples(data: Iterable[Any], options: NetworkOptions, what: str) -> Edges:
    edges = list(data)
    if not all(isinstance(edge, tuple | list) and len(edge) in (2, 3) for edge in edges):
        raise InputError(
            "each edge must be (source, target) or (source, target, weight); "
            "for a sequence of states use cyclemod.read_sequence"
        )
    if options.layout == "matrix" or (
        options.layout is None
        and edges
        and all(isinstance(row, list) and len(row) == len(edges) for row in edges)
        and all(isinstance(cell, Number) for row in edges for cell in row)
    ):
        raise InputError("pass a matrix as a NumPy array, and edges as tuples")
    thirds: list[Any] = [edge[2] if len(edge) == 3 else {} for edge in edges]
    records = [third if isinstance(third, Mapping) else {"weight": third} for third in thirds]
    weights, note = attribute_weights(by_attribute(records), len(edges), options)
    sources, targets = ([edge[end] for edge in edges] for end in (0, 1))
    return between(sources, targets, weights, [f"Read {what}; {note}"])
