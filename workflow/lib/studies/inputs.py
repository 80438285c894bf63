"""Read what a user's entry in the config names."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from cyclemod import read, read_paths, read_sequence
from cyclemod._utils.arrays import Ints, look_up
from cyclemod._utils.messages import note
from cyclemod.cycles.network import Network
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.io.nodes.table import read_groups, split_argument
from studies.records import Case, Settings


def read_source(source: Settings) -> Network | Trajectories:
    first, *others = source["paths"]
    if source["kind"] == "sequence":
        files = {path: Path(path) for path in source["paths"]}
        data: Network | Trajectories = read_sequence(files if others else first, **source["read"])
    else:
        data = (read_paths if source["kind"] == "paths" else read)(first, **source["read"])
    for line in data.notes:
        note(line)
    return data


def with_labels(cases: list[Case], labels: str | None) -> list[Case]:
    """Give the cases the user's labels, if there are any, in place of their own."""
    if labels is None:
        return cases
    return [replace(case, levels=_read_labels(labels, case.data)[None]) for case in cases]


def _read_labels(argument: str, data: Network | Trajectories) -> Ints:
    """Return the known group of each node, or of each frame of a series; -1 for none.

    For a series, the file has either a row for each frame or a row for each state.
    """
    if isinstance(data, Network):
        return _by_node(argument, data)
    path, column = split_argument(argument)
    for name in [column] if column else ["label", None]:
        try:
            labels = read_sequence(path, column=name, clock="none").frames
        except InputError as error:
            cause = str(error)
            continue
        if len(labels) == data.row_count:
            by_frame = np.full(len(data), -1)
            by_frame[slice(None) if data.rows is None else data.rows] = labels
            return by_frame
        cause = f"it has {len(labels):,} rows, and the series {data.row_count:,}"
    try:
        return look_up(_by_node(argument, data.network), data.frames)
    except InputError as error:
        raise InputError(
            f"labels fit neither the frames ({cause}) nor the states ({error})"
        ) from None


def _by_node(argument: str, network: Network) -> Ints:
    groups, matched = read_groups(argument, network, "labels")
    note(matched)
    return pd.factorize(groups.reindex(network.labels))[0]
