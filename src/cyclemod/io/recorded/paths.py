"""Read paths from a file or a Python object."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod.cycles.network import Network, name_array
from cyclemod.data.doubts import with_doubts
from cyclemod.errors import InputError
from cyclemod.io.formats import detect
from cyclemod.io.idle_options import refuse_idle
from cyclemod.io.networks.values import real_numbers
from cyclemod.io.recorded.events import without_loops
from cyclemod.io.recorded.path_lines import read_lines
from cyclemod.io.recorded.path_tables import names_its_columns, read_frame, read_table
from cyclemod.io.recorded.visits import Visits, network_of_paths
from cyclemod.io.source import Source
from cyclemod.io.tables.table import Table, widest
from cyclemod.options import PathOptions


def read_path_network(data: Any, options: PathOptions) -> Network:
    """Return the network of the summed steps, with the paths as its origin."""
    if isinstance(data, str | os.PathLike | Source):
        network = with_doubts(
            _read_file, data if isinstance(data, Source) else Source(data), options
        )
    else:
        network = with_doubts(_read_object, data, options)
    return without_loops(network) if options.loops == "drop" else network


def _read_file(file: Source, options: PathOptions) -> Network:
    file.check_size(limits.FILE_BYTES)
    with file.blamed():
        table = detect(file, options).open_table(file, options)
        is_named = options.header is not False and names_its_columns(table.sample[0].cells)
        is_table = options.column or options.trajectory or (is_named and _is_header(table))
        network = network_of_paths((read_table if is_table else read_lines)(table, options))
        return replace(network, files=((file.name, file.sha256),))


def _is_header(table: Table) -> bool:
    """A path may pass a page that is called "user", but its nodes come again."""
    first, *rest = table.sample
    later = {cell for row in rest if row.cells != first.cells for cell in row.cells}
    return widest(rest) <= len(first.cells) and not later.intersection(first.cells)


def _read_object(data: Any, options: PathOptions) -> Network:
    if isinstance(data, pd.DataFrame):
        refuse_idle(options, ["time"], "a DataFrame")
        return network_of_paths(read_frame(data, options))
    refuse_idle(options, [], "a list of paths")
    options.refuse(["column", "trajectory", "weight"], "does not apply to a list of paths")
    return network_of_paths(_read_lists(data))


def _is_path(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray | pd.Series | range)


def _read_lists(data: Any) -> Visits:
    """Take paths, a mapping from names to paths, or one from paths to their counts."""
    paths, counts = list(data) if isinstance(data, Iterable) else [data], None
    if isinstance(data, Mapping) and all(map(_is_path, data.values())):
        paths = list(data.values())
    elif isinstance(data, Mapping):
        counts = real_numbers(list(data.values()), "each path's count must be a number", 1)
    if not all(map(_is_path, paths)):
        raise InputError("each path must be a list or a tuple of nodes")
    lists = [path.tolist() if hasattr(path, "tolist") else path for path in paths]
    try:
        nodes, names = pd.factorize(name_array(list(chain.from_iterable(lists))))
    except TypeError:
        raise InputError("node labels must be hashable") from None
    numbers = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64))
    weights = np.ones(len(numbers)) if counts is None else counts[numbers]
    return Visits(names, nodes, numbers, weights, "Read a list of paths.")
