"""frames.csv: a row for each input row. It is written in blocks, since sequences can be long."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Ints, look_up
from cyclemod._utils.messages import report_progress
from cyclemod.analysis import Analysis
from cyclemod.errors import InputError
from cyclemod.io.stored.model import SavedModel
from cyclemod.io.writing.spreadsheet import guard
from cyclemod.modules.modules import optional_ints
from cyclemod.network import name_array
from cyclemod.options import COLUMNS, SAVED_OPTIONS
from cyclemod.output.tables import in_file_order
from cyclemod.series.trajectories import Trajectories

#: Their text takes some tens of megabytes.
_ROWS_AT_ONCE = 2**18


def saved_model(analysis: Analysis) -> SavedModel:
    if not (kinetics := analysis.kinetics):
        raise InputError("this result is of a network, and has no frames; pass sequence=True")
    series, whole = kinetics.series, analysis.recommended
    return SavedModel(
        list(map(str, series.states)),
        {COLUMNS[method]: own.labels for method, own in in_file_order(analysis).items()},
        COLUMNS[whole.method] if whole else None,
        kinetics.shortest_stay,
        {name: getattr(series.read_with, name) for name in SAVED_OPTIONS},
        series.codebook,
        series.clock_time,
    )


def _rendered(rows: Iterable[Iterable[Any]], raw_names: bool) -> Any:
    """Return each row as CSV text, without its line end."""
    lines = []
    for row in rows:
        csv.writer(text := io.StringIO()).writerow(row if raw_names else map(guard, row))
        lines.append(text.getvalue().removesuffix("\r\n"))
    return pa.array(lines, pa.large_string())


def _chosen(cells: Any, rows: Ints) -> Any:
    """The last cell is that of a gap."""
    return cells.take(np.where(rows < 0, len(cells) - 1, rows.astype(np.int64)))


@dataclass(frozen=True, eq=False)
class Frames:
    series: Trajectories
    #: Columns of modules: those that follow from the state, and those with a value for each frame.
    by_state: dict[str, Ints]
    by_frame: dict[str, Ints]

    @classmethod
    def of(cls, analysis: Analysis) -> "Frames":
        model, kinetics = saved_model(analysis), analysis.kinetics
        assert kinetics is not None
        by_frame = {model.smoothed: kinetics.modules.frames} if model.smoothed else {}
        by_state = {name: own for name, own in model.modules.items() if name not in by_frame}
        return cls(kinetics.series, by_state, by_frame)

    def _rows(self, size: int) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Yield the input's rows: their positions, their trajectories and their frames in those."""
        series = self.series
        for first in range(0, series.row_count, size):
            report_progress("Writing frames", first / series.row_count)
            at = np.arange(first, min(first + size, series.row_count))
            at = at if series.rows is None else series.rows[at]
            yield at, *series.located(at)

    def table(self) -> pd.DataFrame:
        series, (at, run, frame) = self.series, next(self._rows(len(self.series)))
        states = series.frames[at]
        nodes = pd.Series(name_array([*series.states, None])[states], dtype=object)
        columns = {"trajectory": series.names[run], "frame": frame, "node": nodes}
        columns |= {
            name: optional_ints(look_up(own, states)) for name, own in self.by_state.items()
        }
        return pd.DataFrame(
            columns | {name: optional_ints(own[at]) for name, own in self.by_frame.items()}
        )

    def write(self, path: Path, *, raw_names: bool) -> None:
        series = self.series
        modules = [[None if m < 0 else m for m in own.tolist()] for own in self.by_state.values()]
        runs = _rendered(zip(series.names), raw_names)
        states = _rendered(zip(series.states, *modules, strict=True), raw_names)
        states = pa.concat_arrays([states, pa.array(["," * len(modules)], pa.large_string())])
        columns = [(states, series.frames)]  # Each is its texts, and which of them each frame has.
        for own in self.by_frame.values():
            numbers = [*map(str, range(int(own.max()) + 1)), ""]
            columns.append((pa.array(numbers, pa.large_string()), own))
        comma, newline, nothing = (pa.scalar(text, pa.large_string()) for text in (",", "\n", ""))
        texts, own = columns[-1]
        columns[-1] = pc.binary_join_element_wise(texts, newline, nothing), own
        with path.open("wb") as file:
            names = ["trajectory", "frame", "node", *self.by_state, *self.by_frame]
            file.write(",".join(names).encode() + b"\n")
            for at, run, frame in self._rows(_ROWS_AT_ONCE):
                cells = [runs.take(run), pa.array(frame).cast(pa.large_string())]
                cells += [_chosen(texts, own[at]) for texts, own in columns]
                lines = pc.binary_join_element_wise(*cells, comma)
                _, ends, text = lines.buffers()
                file.write(text[: np.frombuffer(ends, np.int64)[len(lines)]])
