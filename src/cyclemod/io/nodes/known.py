"""`Known`: what the user brought besides the network."""

import os
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from cyclemod._utils.messages import listed
from cyclemod.cycles.network import Network
from cyclemod.errors import InputError
from cyclemod.io.nodes.coordinates import read_coordinates
from cyclemod.io.nodes.objects import node_table_of
from cyclemod.io.nodes.partitions import as_labels
from cyclemod.io.nodes.table import read_groups, read_node_table
from cyclemod.options import AnalysisOptions


@dataclass(frozen=True, eq=False)
class Known:
    #: Tables indexed by node.
    attributes: pd.DataFrame | None = None
    coordinates: pd.DataFrame | None = None
    partition: pd.Series | None = None
    cores: pd.Series | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def read(cls, network: Network, options: AnalysisOptions) -> "Known":
        """Read the tables that the options name or hold."""
        known = cls()
        if options.nodes is not None:
            reader = read_node_table if is_path(options.nodes) else node_table_of
            table = reader(options.nodes, network)
            known = replace(known, attributes=table.cells, notes=(table.note,))
            if options.name_by not in (None, *table.cells):
                raise InputError(
                    f"--name-by: the node table has no column {options.name_by!r}, only "
                    f"{listed(list(table.cells))}"
                )
        places = read_coordinates(options.coordinates, known.attributes, network)
        known = replace(known, coordinates=places)
        for name in options.changed(["partition", "cores"]):
            groups, note = _groups(getattr(options, name), network, options.flag(name))
            known = replace(known, notes=(*known.notes, note), **{name: groups})
        return known


def is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _groups(given: Any, network: Network, flag: str) -> tuple[pd.Series, str]:
    if is_path(given):
        return read_groups(os.fspath(given), network, flag)
    labels, names = as_labels(network, given)
    groups = pd.Series(names[labels], network.labels, object)[labels >= 0]
    return groups, f"{flag} puts {len(groups):,} of {len(network):,} nodes into groups."
