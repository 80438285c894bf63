"""What an edge list says of itself, in the comments above it or in a column."""

import re
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from cyclemod.io.tables.comments import KONECT_HEADER
from cyclemod.io.tables.delimited import as_mask
from cyclemod.io.tables.table import Table, widest, words

_SNAP_HEADER = r"(?i)[#%\s]+(un)?directed (graph|network)\b"
#: Columns that Gephi and Cytoscape write, and their values for an edge that runs both ways.
_BOTH_WAYS = {
    **dict.fromkeys(("type", "edgetype", "direction"), ("undirected", "mutual")),
    **dict.fromkeys(("directed", "isdirected"), ("false", "0", "no", "undirected")),
}


@dataclass(frozen=True)
class Declaration:
    undirected: bool
    #: Whether sources and targets are numbered separately.
    bipartite: bool = False
    #: The columns' names, where the format fixes them.
    header: list[str] | None = None


def declaration(table: Table) -> Declaration | None:
    """Return what the comments of a file from KONECT or SNAP declare."""
    for comment in table.comments:
        if konect := re.match(KONECT_HEADER, comment):
            shape, weights = konect.groups()
            ones = all(row.cell(2) in ("", "1") for row in table.sample)
            third = "weight" if ones or weights != "unweighted" else "time or label"
            header = ["source", "target", third, "time"][: max(widest(table.sample), 2)]
            return Declaration(shape != "asym", shape == "bip", header)
        if snap := re.match(_SNAP_HEADER, comment):
            return Declaration(undirected=bool(snap[1]))
    return None


def direction_columns(header: list[str]) -> list[int]:
    """Return the columns that may say of each edge whether it is directed."""
    return [index for index, name in enumerate(header) if "".join(words(name)) in _BOTH_WAYS]


def runs_both_ways(name: str, cells: Any) -> Any:
    """Return which edges one of the `direction_columns` calls undirected."""
    return as_mask(pc.is_in(pc.utf8_lower(cells), pa.array(_BOTH_WAYS["".join(words(name))])))
