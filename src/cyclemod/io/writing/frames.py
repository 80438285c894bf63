"""frames.csv. It is written in blocks, since sequences can be long."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Ints
from cyclemod.data.series.frames import Frames
from cyclemod.io.writing.spreadsheet import guard

#: Their text takes some tens of megabytes.
_ROWS_AT_ONCE = 2**18


def _rendered(rows: Iterable[Iterable[Any]], raw_names: bool) -> Any:
    """Return each row as CSV text, without its line end."""
    lines = []
    for row in rows:
        csv.writer(text := io.StringIO()).writerow(row if raw_names else map(guard, row))
        line = text.getvalue().removesuffix("\r\n")
        lines.append("" if line == '""' else line)  # The writer quotes a lone empty cell.
    return pa.array(lines, pa.large_string())


def _chosen(cells: Any, rows: Ints) -> Any:
    """The last cell is that of a gap."""
    return cells.take(np.where(rows < 0, len(cells) - 1, rows.astype(np.int64)))


def write_frames(frames: Frames, path: Path, *, raw_names: bool) -> None:
    series = frames.series
    # Each column is its distinct texts, and which of them each frame has.
    columns = [(_rendered(zip([*series.states, None]), raw_names), series.frames)]
    for modules in frames.by_frame.values():
        columns.append((_rendered(zip([*range(int(modules.max()) + 1), None]), True), modules))
    if frames.by_state:
        rows = np.column_stack(list(frames.by_state.values())).tolist()
        cells = [[None if module < 0 else module for module in row] for row in rows]
        columns.append((_rendered([*cells, [None] * len(frames.by_state)], True), series.frames))
    if frames.percent is not None:
        columns.append((_rendered(zip([*np.arange(101) / 100, None]), True), frames.percent))
    runs = _rendered(zip(series.names), raw_names)
    comma, newline, nothing = (pa.scalar(text, pa.large_string()) for text in (",", "\n", ""))
    columns[-1] = pc.binary_join_element_wise(columns[-1][0], newline, nothing), columns[-1][1]
    with path.open("wb") as file:
        names = ["trajectory", "frame", "node", *frames.by_frame, *frames.by_state]
        names += ["probability"] * (frames.percent is not None)
        file.write(",".join(names).encode() + b"\n")
        for at, run, frame in frames.rows(_ROWS_AT_ONCE):
            cells = [runs.take(run), pa.array(frame).cast(pa.large_string())]
            cells += [_chosen(texts, chosen[at]) for texts, chosen in columns]
            lines = pc.binary_join_element_wise(*cells, comma)
            _, ends, text = lines.buffers()
            file.write(text[: np.frombuffer(ends, np.int64)[len(lines)]])
