"""Tables with a row for each visit of a path."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, order_by
from cyclemod._utils.messages import listed, warn
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import check_weights
from cyclemod.io.networks.values import edge_numbers
from cyclemod.io.recorded.path_lines import numbered
from cyclemod.io.recorded.visits import Visits
from cyclemod.io.tables.columns import WEIGHT, matches
from cyclemod.io.tables.delimited import as_mask
from cyclemod.io.tables.table import Table, find_column, widest
from cyclemod.io.tables.times import Times, times_in_frame, times_in_table, warn_of_times
from cyclemod.options import UNWEIGHTED, PathOptions

_NODES = ("node", "state", "page", "url", "station", "stop", "location", "place", "screen")
_PATHS = ("path", "trajectory", "session", "journey", "trip", "walk", "run", "user", "visitor")


class _Roles(NamedTuple):
    node: int
    path: int
    weight: int | None
    time: int | None


def names_its_columns(cells: Sequence[str]) -> bool:
    """Whether a first row has usual names for the column of nodes and for that of paths."""
    nodes, paths = matches(list(cells), _NODES), matches(list(cells), _PATHS)
    return bool(nodes and paths and nodes != paths)


def _roles(header: list[str] | None, width: int, options: PathOptions) -> _Roles:
    if len(options.column) > 1:
        raise InputError("--column must be one column with --paths: that of the nodes")
    ends = []
    for given, usual, flag in (
        (next(iter(options.column), None), _NODES, "--column"),
        (options.trajectory, _PATHS, "--trajectory"),
    ):
        ends.append(
            [find_column(header, width, given, flag)] if given else matches(header or [], usual)
        )
    if width == 2 and len(known := ends[0] + ends[1]) == 1:
        ends = [found or [1 - known[0]] for found in ends]
    if any(len(found) != 1 for found in ends):
        columns = f"the columns {listed(header)}" if header else "the columns"
        raise InputError(
            f"cannot tell which of {columns} hold the nodes and the paths; name them with "
            "--column and --trajectory"
        )
    count, time = (
        find_column(header, width, given, flag) if given and given != UNWEIGHTED else None
        for given, flag in ((options.weight, "--weight"), (options.time, "--time"))
    )
    roles = _Roles(ends[0][0], ends[1][0], count, time)
    if len(used := [index for index in roles if index is not None]) > len(set(used)):
        raise InputError("--column, --trajectory, --weight and --time must be different columns")
    if header and not options.weight and (named := set(matches(header, WEIGHT)) - set(used)):
        name = header[min(named)]
        warn(f"Each path counts once. If {name!r} has their counts, pass --weight {name!r}.")
    return roles


def read_table(table: Table, options: PathOptions) -> Visits:
    first, *rest = table.body
    has_header = table.has_header if options.header is None else options.header
    if has_header is None:
        given = (*options.column, options.trajectory or "0")
        is_named = not all(name.isdecimal() for name in given)
        later = {cell for row in rest for cell in row.cells}
        has_header = is_named or not later.intersection(first.cells)
    header, sample = (first.cells, rest) if has_header else (None, table.body)
    if not sample:
        raise table.error("the file is empty, apart from its header")
    width = len(header) if header else widest(sample)
    roles = _roles(header, width, options)
    wanted = [index for index in roles if index is not None]
    lines, cells, _ = table.named_columns(sample[0].line, header, wanted, width)
    limits.check("visits", len(lines), 2 * limits.RECORDED_STEPS)
    table.refuse(as_mask(pc.equal(cells[roles.path], "")), lines, "the visit names no path")
    counts, times = np.ones(len(lines)), None
    if roles.weight is not None:
        counts = table.numbers(cells[roles.weight], lines, "the count")
        check_weights(counts, lines, table.error)
    if roles.time is not None:
        times = times_in_table(
            table, cells[roles.time], lines, header[roles.time] if header else ""
        )
    paths = pc.dictionary_encode(cells[roles.path].combine_chunks()).indices.to_numpy()
    unused = {k: [row.cell(k) for row in sample] for k in range(width) if k not in roles}
    what = f"{table.source.name} ({table.description})"
    return _visits(numbered(cells[roles.node]), paths, counts, times, (header, roles, unused, what))


def read_frame(frame: pd.DataFrame, options: PathOptions) -> Visits:
    header = list(map(str, frame))
    roles = _roles(header, len(header), options)
    if not len(frame):
        raise InputError("the table has no rows")
    (nodes, names), (paths, _) = (pd.factorize(frame.iloc[:, index]) for index in roles[:2])
    if (paths < 0).any():
        raise InputError(f"the visit in row {paths.argmin() + 1} names no path")
    counts = np.ones(len(frame))
    if roles.weight is not None:
        counts = edge_numbers(frame.iloc[:, roles.weight].to_numpy(), "the column of counts")
    times = None if roles.time is None else times_in_frame(frame.iloc[:, roles.time])
    unused = {k: [str(frame.iloc[0, k])] for k in range(len(header)) if k not in roles}
    layout = header, roles, unused, "a DataFrame"
    return _visits((names.tolist(), nodes), paths, counts, times, layout)


def _visits(
    named: tuple[list[Any], Ints],
    paths: Ints,
    counts: Floats,
    times: Times | None,
    layout: tuple[list[str] | None, _Roles, Mapping[int, Sequence[str]], str],
) -> Visits:
    """A path's rows may lie among those of others. They go by their times, or else as they come."""
    (names, nodes), (header, roles, unused, what) = named, layout
    if times is None:
        warn_of_times(header, unused)
    order = order_by(paths) if times is None else order_by(paths, times.values)
    paths, counts = paths[order], counts[order]
    if ((np.diff(paths) == 0) & (np.diff(counts) != 0)).any():
        raise InputError("the rows of one path have different counts; check --weight")
    node, path = (repr(header[index]) if header else index + 1 for index in roles[:2])
    note = f"Read {what} as visits to the nodes in column {node}, on the paths in column {path}."
    return Visits(names, nodes[order], paths, counts, note)
