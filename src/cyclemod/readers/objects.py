"""Networks that are already in memory. Nothing is changed, and labels stay as they are."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Number
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats
from cyclemod.errors import InputError
from cyclemod.network import Network, name_array
from cyclemod.options import UNWEIGHTED, NetworkOptions
from cyclemod.readers.edges import EDGE_COLUMNS, Edges, by_label, matrix_weights
from cyclemod.readers.idle_options import FOR_COLUMNS, reject_idle
from cyclemod.readers.tables.columns import assign_roles, choose_weight, describe, names_both_ends
from cyclemod.readers.tables.table import listed

#: Numeric attributes that drawing programs and writers add, and that are never weights.
_DECORATION = {"x", "y", "r", "g", "b", "size", "width", "penwidth", "start", "end", "color"}


def read_object(data: Any, options: NetworkOptions) -> Edges:
    packages = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    is_array = isinstance(data, np.ndarray) or sparse.issparse(data)
    is_igraph = "igraph" in packages and hasattr(data, "get_edgelist")
    is_iterable = isinstance(data, Iterable) and not isinstance(data, Mapping | bytes)
    # Whether it is of this kind, the kind's title, its reader, and the options that it takes.
    kinds: list[tuple[bool, str, Callable[..., Edges], tuple[str, ...]]] = [
        (isinstance(data, Network), "a network", _read_network, ("layout",)),
        (isinstance(data, nx.Graph), "a networkx graph", read_networkx, ()),
        (isinstance(data, pd.DataFrame), "a DataFrame", _read_frame, FOR_COLUMNS),
        (is_array, "an array", read_array, ("layout",)),
        (is_igraph, "an igraph graph", _read_igraph, ()),
        ("deeptime" in packages, "a deeptime model", _read_markov_model, ("layout",)),
        (is_iterable, "a list of edges", _read_tuples, ("layout",)),
    ]
    for fits, title, reader, takes in kinds:
        if fits:
            reject_idle(options, takes, title)
            return reader(data, options, title)
    raise InputError(f"cannot read a network from an object of type {type(data).__name__}")


def real_numbers(values: Any, complaint: str, dimensions: int | None = None) -> Floats:
    with suppress(TypeError, ValueError, OverflowError):
        if not np.iscomplexobj(values):
            numbers = np.array(values, np.float64)
            if dimensions in (None, numbers.ndim):
                return numbers
    raise InputError(complaint)


def _numbers(values: Any, what: str, dimensions: int = 1) -> Floats:
    return real_numbers(values, f"{what} must hold one real number for each edge", dimensions)


def _attributes(records: Sequence[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): [record.get(key) for record in records] for key in keys}


def _attribute_weights(
    attributes: Mapping[str, Sequence[Any]], count: int, options: NetworkOptions
) -> tuple[Floats, str]:
    """Choose the weights among the edges' attributes, in which None is a missing value."""
    names, name = list(attributes), options.weight
    if name is None:
        numeric = [
            number
            for number, (key, values) in enumerate(attributes.items())
            if key.lower() not in _DECORATION
            and all(
                isinstance(v, Number) and not isinstance(v, bool) for v in values if v is not None
            )
        ]
        chosen = choose_weight(names, numeric, list(range(len(names))))
        name = UNWEIGHTED if chosen is None else names[chosen]
    if name == UNWEIGHTED:
        return np.ones(count), "each edge has weight 1."
    if name not in attributes:
        raise InputError(f"no edge has the attribute {name!r}; they have {listed(names) or 'none'}")
    missing = sum(value is None for value in attributes[name])
    values = [1 if value is None else value for value in attributes[name]]
    note = f"weights from the attribute {name!r}"
    note += f", and 1 for the {missing:,} edges without it." if missing else "."
    return _numbers(values, f"the attribute {name!r}"), note


def read_networkx(graph: Any, options: NetworkOptions, what: str) -> Edges:
    place = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    attributes = _attributes([data for _, _, data in edges])
    weights, note = _attribute_weights(attributes, len(edges), options)
    sources, targets = ([place[edge[end]] for edge in edges] for end in (0, 1))
    notes = [f"Read {what}; {note}"]
    return Edges(list(place), sources, targets, weights, notes, not graph.is_directed())


def _read_igraph(graph: Any, options: NetworkOptions, what: str) -> Edges:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(names)) < len(names):
        raise InputError("two vertices have the same name")
    attributes = {key: graph.es[key] for key in graph.es.attributes()}
    weights, note = _attribute_weights(attributes, graph.ecount(), options)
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
    if array.dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {array.dtype}")
    if options.layout == "edges" and array.shape[1] in (2, 3) and not sparse.issparse(array):
        if not (np.isfinite(array[:, :2]).all() and (array[:, :2] == array[:, :2].round()).all()):
            raise InputError("the first two columns of an array of edges must be whole numbers")
        weights = array[:, 2] if array.shape[1] == 3 else np.ones(len(array))
        note = f"Read {what} as rows of source, target and, if present, weight."
        sources, targets = array[:, :2].astype(np.int64).T
        return _between(sources, targets, matrix_weights(weights, options), [note])
    if array.shape[0] != array.shape[1]:
        raise InputError(
            f"the matrix is not square: {array.shape[0]} rows, {array.shape[1]} columns; for rows "
            "of edges pass --layout edges, and for a time series --sequence"
        )
    if options.layout == "edges":
        options.reject(["layout"], "edges needs a dense array of 2 or 3 columns; this is a matrix")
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


def _between(sources: Any, targets: Any, weights: Floats, notes: list[str]) -> Edges:
    try:
        codes, names = pd.factorize(np.concatenate([name_array(sources), name_array(targets)]))
    except TypeError:
        raise InputError("node labels must be hashable") from None
    if (codes < 0).any():
        raise InputError(f"edge number {codes.argmin() % len(sources) + 1} lacks an end")
    return Edges(names, codes[: len(sources)], codes[len(sources) :], weights, notes)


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
    weights, note = _attribute_weights(_attributes(records), len(edges), options)
    sources, targets = ([edge[end] for edge in edges] for end in (0, 1))
    return _between(sources, targets, weights, [f"Read {what}; {note}"])


def _is_matrix(frame: pd.DataFrame, options: NetworkOptions) -> bool:
    if options.layout or options.source or options.target:
        return options.layout == "matrix"
    if not isinstance(frame.index, pd.RangeIndex) or not isinstance(frame.columns, pd.RangeIndex):
        shared = len(set(frame.index) & set(frame.columns))
        return 2 * shared > min(frame.shape) and not names_both_ends(list(map(str, frame)), options)
    square = len(frame) == frame.shape[1] and all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    if square and len(frame) <= EDGE_COLUMNS:
        raise InputError('this table could be edges or a matrix; pass layout="edges" or "matrix"')
    return square


def _read_frame(frame: pd.DataFrame, options: NetworkOptions, what: str) -> Edges:
    if _is_matrix(frame, options):
        options.reject(["source", "target"], "does not apply to a matrix")
        if not (frame.index.is_unique and frame.columns.is_unique):
            raise InputError("a label of the matrix occurs twice")
        values = _numbers(frame.to_numpy(na_value=np.nan), "the matrix", 2)
        row, column = np.nonzero(values)
        weights = matrix_weights(values[row, column], options)
        note = f"Read {what} as a matrix; weights are its entries, from row to column."
        names, sources, targets = by_label(list(frame.index), list(frame.columns))
        return Edges(names, sources[row], targets[column], weights, [note])
    if frame.shape[1] < 2:
        raise InputError("an edge list needs two columns; for a sequence use read_sequence")
    header = None if isinstance(frame.columns, pd.RangeIndex) else list(map(str, frame))
    roles = assign_roles(header, [kind.kind in "iuf" for kind in frame.dtypes], options)
    weights = np.ones(len(frame))
    if roles.weight is not None:
        weights = _numbers(frame.iloc[:, roles.weight].to_numpy(), "the column of weights")
    notes = [f"Read {what} as an edge list.", describe(header, roles, frame.shape[1])]
    sources, targets = (frame.iloc[:, column].tolist() for column in (roles.source, roles.target))
    return _between(sources, targets, weights, notes)
