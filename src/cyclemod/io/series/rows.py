"""The rows of a table that are frames, and the runs that they belong to."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.messages import note, warn
from cyclemod.cycles.network import name_array
from cyclemod.io.series.header import Header, repeats_in_comments
from cyclemod.io.tables.delimited import Rows, as_mask
from cyclemod.io.tables.table import Table

END_OF_SET = "&"


def rows_by_part(table: Table, header: Header, width: int) -> Iterator[tuple[int, Rows]]:
    """Yield the rows, each with the number of runs that a header or an "&" has ended above it."""
    comments, repeats = np.fromiter(repeats_in_comments(table, header), np.int64), 0
    for rows in _frames(table, header.first_line, width):
        is_header = _is_header(table, header, rows)
        if width > 1:  # So Grace, and with it GROMACS, ends a set of data.
            is_header |= as_mask(pc.equal(rows.column(0), END_OF_SET)) & (rows.widths() == 1)
        parts = repeats + np.cumsum(is_header) + np.searchsorted(comments, rows.lines)
        repeats += int(is_header.sum())
        rows, parts = rows.keep(~is_header), parts[~is_header]
        firsts = np.flatnonzero(np.diff(parts, prepend=-1))
        for first, last in zip(firsts, [*firsts[1:], len(rows)], strict=False):
            yield int(parts[first]), Rows(rows.lines[first:last], rows.cells[first:last])
    if count := repeats + len(comments):
        said = f"{table.source.name}: a new run starts at each repeated header or & ({count:,})."
        if repeats and width == 1:
            warn(f"{said} If it is a state, pass --no-header.")
        else:
            note(said)


class RunNames:
    """Keeps apart the runs that have the same name in different parts of one table."""

    def __init__(self) -> None:
        self.part = 0
        self.present: set[Any] = set()
        self.earlier: Counter[Any] = Counter()

    def of(self, names: Any, part: int) -> Any:
        """Take a name, an array with one for each row, or None."""
        if not isinstance(names, np.ndarray):
            return names if not part else part if names is None else f"{names}/{part}"
        if part != self.part:
            self.earlier.update(self.present)
            self.part, self.present = part, set()
        codes, distinct = pd.factorize(names)
        self.present.update(distinct)
        return name_array([f"{x}/{self.earlier[x]}" if self.earlier[x] else x for x in distinct])[
            codes
        ]


def _is_header(table: Table, header: Header, rows: Rows) -> Any:
    if not header.names or table.has_header:  # A format that stores its names has them once.
        return np.zeros(len(rows), bool)
    same = np.ones(len(rows), bool)
    for index, name in enumerate(header.names):
        if same.any():
            # Files that were joined end to end each bring their byte-order mark.
            spellings = pa.array([name, f"\ufeff{name}"])
            same &= as_mask(pc.is_in(rows.column(index), spellings))
    return same


def _frames(table: Table, first_line: int, width: int) -> Iterator[Rows]:
    """Yield the rows. Empty ones are gaps, but for those at the end and a table's bare lines."""
    waiting: list[Rows] = []
    for rows in table.blocks(first_line, keep_empty=True):
        widths = rows.widths()
        cause = f"this row has more than {width} cells; check --delimiter and the quoting"
        table.refuse(widths > width, rows.lines, cause)
        wanted = (widths > 0) | (width == 1) | (np.diff(rows.cells.offsets.to_numpy()) > 1)
        at_end = np.arange(len(rows)) > np.flatnonzero(widths).max(initial=-1)
        if widths.any():
            yield from filter(len, [*waiting, rows.keep(wanted & ~at_end)])
            waiting = []
        waiting.append(rows.keep(wanted & at_end))
