"""Two series, analysed together on shared states, and then compared."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from cyclemod._utils.flags import Flags
from cyclemod.api.analyse import analysed, report_messages
from cyclemod.data.series.account import SeriesAccount
from cyclemod.data.series.conditions import Conditions
from cyclemod.io.inputs import Files
from cyclemod.io.source import are_file_names
from cyclemod.measures.differences import compare_cycles
from cyclemod.report.comparison import MOST_CYCLES, Comparison


def _pooled(first: Any, second: Any) -> tuple[Any, list[str]]:
    """Return both as one input, and the name that the trajectories of each start with."""
    if all(isinstance(side, str | os.PathLike) for side in (first, second)):
        files = Files(map(os.fspath, (first, second)))
        names = [Path(path).name if path != "-" else "standard input" for path in files]
        return files, names if names[0] != names[1] else list(files)
    parts: dict[str, Any] = {}
    for name, data in {"first": first, "second": second}.items():
        data = list(map(Path, data)) if are_file_names(data) else data
        is_several = isinstance(data, list | tuple) and all(
            np.ndim(part) or isinstance(part, os.PathLike) for part in data
        )
        parts |= (
            {f"{name}/{k}": part for k, part in enumerate(data)} if is_several else {name: data}
        )
    return parts, ["first", "second"]


def compare_conditions(
    first: Any, second: Any, flags: Flags, folder: Path | None, *, raw_names: bool
) -> Comparison:
    data, names = _pooled(first, second)
    flags = flags | {"raw_names": raw_names, "sequence": True}
    result = analysed(data, flags, folder, "compare --sequence")
    report_messages(result)
    conditions = Conditions.of(SeriesAccount.required(result.analysis.account).kinetics, names)
    before, after = conditions.cycles()
    return Comparison(
        {},
        compare_cycles(before, after, MOST_CYCLES),
        [conditions.described(names)],
        [],
        result.analysis.run.inputs,
        raw_names,
        conditions.rates(),
        conditions.populations(result.analysis.view.names),
        result,
    )
