"""From a file or a Python object to a checked `Network`."""

import os
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from cyclemod._utils import limits
from cyclemod._utils.messages import warn
from cyclemod.cycles.network import Network, from_edges
from cyclemod.data.doubts import with_doubts
from cyclemod.errors import InputError
from cyclemod.io.formats import detect
from cyclemod.io.names import warn_of_lookalikes
from cyclemod.io.networks.edge_list import read_edge_list
from cyclemod.io.networks.edges import Edges, NumberedNetwork
from cyclemod.io.networks.matrix import is_matrix, read_matrix
from cyclemod.io.networks.neighbour_lists import read_neighbour_list
from cyclemod.io.networks.objects import read_object
from cyclemod.io.recorded.events import with_events, without_loops
from cyclemod.io.source import Source
from cyclemod.io.tables.table import Table
from cyclemod.options import NetworkOptions

#: A generator's sums count as zero below this share of its rates, as files round their numbers.
_BALANCE = 1e-3
#: Probabilities count as summing to 1 within this, as they may be rounded to two places.
_ROUNDING = 0.02


def read_network(data: Any, options: NetworkOptions) -> Network:
    if isinstance(data, Network) and options == NetworkOptions(loops=options.loops):
        network = data
    elif isinstance(data, Network):
        kind = options.kind if options.changed(["kind"]) else data.kind
        network = with_doubts(_read_object, data, replace(options, kind=kind))
        network = replace(network, files=data.files, doubts=(*data.doubts, *network.doubts))
    elif isinstance(data, str | os.PathLike | Source):
        file = data if isinstance(data, Source) else Source(data)
        network = with_doubts(_read_file, file, options)
    else:
        network = with_doubts(_read_object, data, options)
    return without_loops(network) if options.loops == "drop" else network


def _read_object(data: Any, options: NetworkOptions) -> Network:
    return _checked(read_object(data, options), options)


def _read_table(table: Table, options: NetworkOptions) -> Edges:
    if options.time:
        return read_edge_list(table, options)
    if edges := read_neighbour_list(table, options):
        return edges
    return (read_matrix if is_matrix(table, options) else read_edge_list)(table, options)


def _read_file(file: Source, options: NetworkOptions) -> Network:
    file.check_size(limits.FILE_BYTES)
    with file.blamed():
        found = detect(file, options)
        if found.edges:
            edges = found.edges(file, options)
        else:
            edges = _read_table(found.open_table(file, options), options)
        return replace(_checked(edges, options), files=((file.name, file.sha256),))


def _checked(edges: Edges, options: NetworkOptions) -> Network:
    sources, targets = np.asarray(edges.sources, np.int32), np.asarray(edges.targets, np.int32)
    weights, notes = np.asarray(edges.weights, np.float64), list(edges.notes)
    if options.transpose:
        sources, targets = targets, sources
        notes.append("Every edge was reversed.")
    if np.any(edges.undirected):
        options.refuse(["time"], "does not apply to undirected edges: an event has a direction")
        both = (sources != targets) & np.asarray(edges.undirected, bool)
        sources, targets = np.append(sources, targets[both]), np.append(targets, sources[both])
        weights = np.append(weights, weights[both])
        notes.append(f"{both.sum():,} undirected edges count both ways.")
    remedy = f"{'leave out' if options.transpose else 'pass'} --transpose"
    if options.kind == "rates" and _only_columns_balance(sources, targets, weights):
        raise InputError(
            f"this rate matrix sums to zero by column, so its columns are the sources; {remedy}"
        )
    pa.default_memory_pool().release_unused()  # Or the text of a file would outlast its reading.
    network = from_edges(edges.names, sources, targets, weights, kind=options.kind, notes=notes)
    warn_of_lookalikes(network.nodes)
    if options.kind == "weights" and _only_columns_sum_to_one(network):
        warn(
            "The weights into each node sum to 1, and those out of it do not. If this is a "
            f"transition matrix whose columns sum to 1, its columns are the sources; {remedy}."
        )
    if edges.times is not None:
        return with_events(network, edges, (sources, targets, weights), options)
    if edges.numbers:
        vertices = dict(zip(edges.numbers, map(str, edges.names), strict=True))
        return NumberedNetwork(
            network.nodes, network.weights, network.kind, network.notes, vertices=vertices
        )
    return network


def _only_columns_sum_to_one(network: Network) -> bool:
    weights = network.weights
    if not 0 < weights.data.min(initial=1) < 1 or weights.data.max() > 1 + _ROUNDING:
        return False
    columns, rows = (
        (abs(sums[sums > 0] - 1) <= _ROUNDING).all() for sums in map(weights.sum, (0, 1))
    )
    return bool(columns and not rows)


def _only_columns_balance(sources: Any, targets: Any, rates: Any) -> bool:
    if not (np.isfinite(rates).all() and (rates[sources == targets] < 0).any()):
        return False
    rows, columns = (
        (abs(np.bincount(ends, rates)) <= _BALANCE * np.bincount(ends, abs(rates))).all()
        for ends in (sources, targets)
    )
    return bool(columns and not rows)
