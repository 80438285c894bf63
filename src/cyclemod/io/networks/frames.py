"""pandas objects: edge lists, labelled matrices, and values indexed by pairs of nodes."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import is_integer_dtype, is_numeric_dtype

from cyclemod.errors import InputError
from cyclemod.io.networks.declarations import direction_columns, runs_both_ways
from cyclemod.io.networks.edges import EDGE_COLUMNS, Edges, by_label, matrix_weights
from cyclemod.io.networks.values import between, edge_numbers, real_numbers
from cyclemod.io.tables.columns import (
    assign_roles,
    describe,
    names_both_ends,
    trust_unnamed_weights,
)
from cyclemod.io.tables.delimited import SAMPLE_ROWS
from cyclemod.io.tables.times import times_in_frame, warn_of_times
from cyclemod.options import NetworkOptions


def read_frame(frame: pd.DataFrame, options: NetworkOptions, what: str) -> Edges:
    if frame.columns.nlevels == 2 and frame.index.nlevels == 1:
        if len(frame.columns.unique(0)) == 1:  # As `pivot` leaves it when not given `values`.
            frame = frame.droplevel(0, axis="columns")
        elif _is_pivoted(frame):
            raise InputError("this table holds several matrices; select one, as in table[name]")
    if _is_matrix(frame, options):
        return _read_matrix(frame, options, what)
    if frame.index.nlevels > 1 and not names_both_ends(list(map(str, frame)), options):
        return _read_indexed(frame, options, what)
    return _read_edge_list(frame, options, what)


def read_series(series: pd.Series, options: NetworkOptions, what: str) -> Edges:
    """Read weights that are indexed by their edges, as from `groupby` or `stack`."""
    name = str(series.name)
    if series.name is None or name in map(str, series.index.names):
        name = "its values"
    missing = series.isna().to_numpy()
    weights = edge_numbers(np.where(missing, 0, series.to_numpy()), what)
    frame = pd.DataFrame({name: weights}, index=series.index)
    if options.weight is None:
        options = replace(options, weight=name)
    edges = _read_indexed(frame, options, what, present=~missing)
    return replace(edges, notes=[*edges.notes, *_note_on_missing(missing)])


def _read_indexed(
    frame: pd.DataFrame, options: NetworkOptions, what: str, present: Any = True
) -> Edges:
    """Read an edge list whose ends are levels of its index."""
    options.refuse(["layout"] * (options.layout == "matrix"), "does not apply to pairs of nodes")
    levels = [
        f"level {number}" if name is None else str(name)
        for number, name in enumerate(frame.index.names)
    ]
    table = frame.rename_axis(index=levels).reset_index(allow_duplicates=True)
    ends_given = options.source or options.target or names_both_ends(list(map(str, table)), options)
    if len(levels) == 2 and not ends_given:
        options = replace(options, source=levels[0], target=levels[1])
    edges = _read_edge_list(table, options, what)
    return replace(edges, weights=np.where(present, edges.weights, 0))


def _is_pivoted(frame: pd.DataFrame) -> bool:
    """Whether both axes have names, as after `pivot`, `crosstab` and `unstack`."""
    return frame.index.name is not None and frame.columns.names[-1] is not None


def _is_positions(axis: pd.Index) -> bool:
    """Whether the labels are just those that pandas gives where there are none."""
    return (
        axis.name is None
        and is_integer_dtype(axis.dtype)
        and np.array_equal(axis, np.arange(len(axis)))
    )


def _column_labels(frame: pd.DataFrame) -> list[Any]:
    """Return the columns' labels as the rows spell them: `read_csv` parses only the rows'."""
    columns = list(frame.columns)
    if is_integer_dtype(frame.index.dtype):
        whole = all(isinstance(k, str) and re.fullmatch(r"\s*[+-]?[0-9]+\s*", k) for k in columns)
        return list(map(int, columns)) if whole else columns
    rows = set(frame.index)
    by_text = {str(label): label for label in frame.index}
    return [label if label in rows else by_text.get(str(label), label) for label in columns]


def _is_matrix(frame: pd.DataFrame, options: NetworkOptions) -> bool:
    if options.layout or options.source or options.target or options.time:
        return options.layout == "matrix"
    square = len(frame) == frame.shape[1]
    if names_both_ends(list(map(str, frame)), options):
        return square and set(frame.index) == set(frame.columns)
    if _is_pivoted(frame):
        return True
    if not square and (_is_positions(frame.index) or frame.index.nlevels > frame.columns.nlevels):
        return False
    columns = _column_labels(frame)
    shared = len(set(frame.index) & set(columns))
    if not is_integer_dtype(frame.index.dtype):
        return 2 * shared > min(frame.shape)
    # Row numbers and column numbers agree by chance, so numbers must agree more closely.
    if not all(map(is_numeric_dtype, frame.dtypes)):
        return False
    if not shared == len(frame) == len(columns):
        counted = frame.index.name is None and columns == list(range(len(columns)))
        side = max(frame.shape) if len(columns) <= EDGE_COLUMNS else min(frame.shape)
        return not (counted or _is_positions(frame.index)) and 2 * shared > side
    unlabelled = isinstance(frame.index, pd.RangeIndex) and _is_positions(frame.columns)
    if unlabelled and len(frame) <= EDGE_COLUMNS:
        raise InputError('this table could be edges or a matrix; pass layout="edges" or "matrix"')
    return True


def _note_on_missing(missing: Any) -> list[str]:
    return [f"{missing.sum():,} missing values stand for no edge."] if missing.any() else []


def _read_matrix(frame: pd.DataFrame, options: NetworkOptions, what: str) -> Edges:
    options.refuse(["source", "target"], "does not apply to a matrix")
    rows, columns = list(frame.index), _column_labels(frame)
    if len(rows) == len(columns) and set(rows) != set(columns):  # Only one side may have labels.
        if _is_positions(frame.index):
            rows = columns = list(frame.columns)
        elif _is_positions(frame.columns):
            columns = rows
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise InputError("a label of the matrix occurs twice")
    missing = frame.isna().to_numpy(bool)
    cells = np.where(missing, 0, frame.to_numpy()) if missing.any() else frame.to_numpy()
    values = real_numbers(cells, "the matrix must hold real numbers")
    if missing.any() and not _is_pivoted(frame) and (values[~missing] == 0).any():
        raise InputError(
            "the matrix holds zeros and NaN (not a number); if NaN means no edge, use fillna(0)"
        )
    row, column = np.nonzero(values)
    weights = matrix_weights(values[row, column], options)
    note = f"Read {what} as a matrix; weights are its entries, from row to column."
    names, sources, targets = by_label(rows, columns)
    return Edges(names, sources[row], targets[column], weights, [note, *_note_on_missing(missing)])


def _read_edge_list(frame: pd.DataFrame, options: NetworkOptions, what: str) -> Edges:
    if frame.shape[1] < 2:
        raise InputError("an edge list needs two columns; for a sequence use read_sequence")
    header = None if _is_positions(frame.columns) else list(map(str, frame))
    roles = assign_roles(header, [kind.kind in "iuf" for kind in frame.dtypes], options)
    weights = np.ones(len(frame))
    if roles.weight is not None:
        weights = edge_numbers(frame.iloc[:, roles.weight].to_numpy(), "the column of weights")
        guessed = header is None and options.weight is None and len(frame) > 0
        if guessed and not trust_unnamed_weights(weights, roles.weight + 1):
            roles, weights = roles._replace(weight=None), np.ones(len(frame))
    notes = [f"Read {what} as an edge list.", describe(header, roles, frame.shape[1])]
    sources, targets = (frame.iloc[:, column].tolist() for column in (roles.source, roles.target))
    undirected = np.zeros(len(frame), bool)
    for column in set(direction_columns(header or [])) - set(roles):
        cells = pa.array(list(map(str, frame.iloc[:, column])), pa.string())
        undirected |= runs_both_ways(str(frame.columns[column]), cells)
    edges = replace(between(sources, targets, weights, notes), undirected=undirected)
    if roles.time is None:
        first, unused = frame[:SAMPLE_ROWS], set(range(frame.shape[1])) - set(roles)
        warn_of_times(header, {k: list(map(str, first.iloc[:, k])) for k in sorted(unused)})
        return edges
    if not len(frame):
        raise InputError("the table has no rows")
    edges = replace(edges, times=times_in_frame(frame.iloc[:, roles.time]))
    if roles.item is None:
        return edges
    codes, names = pd.factorize(frame.iloc[:, roles.item])
    if (codes < 0).any():
        raise InputError(f"the event in row {codes.argmin() + 1} has no item")
    return replace(edges, items=(codes, names.tolist()))
