"""frames.csv: a row for each input row. It is written in blocks, since sequences can be long."""

import csv
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.messages import report_progress
from cyclemod._utils.spreadsheet import guard
from cyclemod.modules.modules import Modules
from cyclemod.options import COLUMNS
from cyclemod.series.trajectories import CHUNK, Trajectories


def _rendered(rows: Iterable[Iterable[Any]], raw_names: bool) -> Any:
    """Return each row as CSV text, without its line end."""
    lines = []
    for row in rows:
        csv.writer(text := io.StringIO()).writerow(row if raw_names else map(guard, row))
        lines.append(text.getvalue().removesuffix("\r\n"))
    return pa.array(lines, pa.large_string())


def write_frames(
    trajectories: Trajectories, results: Mapping[str, Modules], path: Path, *, raw_names: bool
) -> None:
    modules = [[None if m < 0 else m for m in r.labels.tolist()] for r in results.values()]
    states = [*zip(trajectories.states, *modules, strict=True), [None] * (1 + len(modules))]
    runs, tails = _rendered(zip(trajectories.names), raw_names), _rendered(states, raw_names)
    comma, newline, nothing = (pa.scalar(text, pa.large_string()) for text in (",", "\n", ""))
    tails = pc.binary_join_element_wise(tails, newline, nothing)
    columns = [COLUMNS[method] for method in results]
    with path.open("wb") as file:
        file.write(",".join(["trajectory", "frame", "node", *columns]).encode() + b"\n")
        for first in range(0, len(trajectories), CHUNK):
            report_progress("Writing frames", first / len(trajectories))
            at = np.arange(first, min(first + CHUNK, len(trajectories)))
            if trajectories.rows is not None:
                at = trajectories.rows[at]
            run = np.searchsorted(trajectories.starts, at, "right") - 1
            frame = pa.array(at - trajectories.starts[run]).cast(pa.large_string())
            state = trajectories.frames[at].astype(np.int64) % len(tails)  # A gap is the last.
            lines = pc.binary_join_element_wise(runs.take(run), frame, tails.take(state), comma)
            _, ends, text = lines.buffers()
            file.write(text[: np.frombuffer(ends, np.int64)[len(lines)]])
