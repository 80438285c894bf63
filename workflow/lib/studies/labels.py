"""The known groups that a user's entry in the config names."""

from dataclasses import replace

import numpy as np
import pandas as pd

from common.arrays import Ints
from common.settings import Settings, table_file
from cyclemod import InputError, Network, Trajectories, read_labels, read_sequence
from studies.reading import rows_where
from studies.records import Case


def with_labels(cases: list[Case], labels: Settings | None) -> list[Case]:
    """Give the cases the user's labels, if there are any, in place of their own.

    For a series, the file has either a row for each frame or a row for each state.
    """
    if labels is None:
        return cases
    if isinstance(cases[0].data, Network):
        return [replace(case, levels=_by_node(labels["table"], case.data)[None]) for case in cases]
    try:
        by_frame = _by_frame(labels, cases[0].data)
    except InputError as error:
        return [_by_state(labels["table"], case, str(error)) for case in cases]
    return [replace(case, levels=by_frame[None]) for case in cases]


def _by_node(table: str, network: Network) -> Ints:
    """No method can place a node that has no edge, so it gets no group."""
    has_edge = (network.weights + network.weights.T).sum(axis=1) > 0
    return np.where(has_edge, pd.factorize(read_labels(table, network))[0], -1)


def _by_frame(labels: Settings, series: Trajectories) -> Ints:
    path = table_file(labels["table"])
    rows = rows_where(path, labels["where"]) if labels["where"] else path
    column = labels["table"].removeprefix(path).removeprefix(":")
    try:
        groups = read_sequence(rows, column=column or "label", clock="none").frames
    except InputError:
        if column:
            raise
        groups = read_sequence(rows, clock="none").frames
    at = np.arange(len(series)) if series.rows is None else series.rows
    if len(groups) != len(at):
        raise InputError(f"it has {len(groups):,} rows, and the series {len(at):,}")
    by_frame = np.full(len(series), -1)
    by_frame[at] = groups
    return by_frame


def _by_state(table: str, case: Case, why_not_by_frame: str) -> Case:
    try:
        return replace(case, levels=case.of_items(_by_node(table, case.data.network))[None])
    except InputError as error:
        raise InputError(
            f"labels fit neither the frames ({why_not_by_frame}) nor the states ({error})"
        ) from None
