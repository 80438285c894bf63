"""Several series, analysed together on shared states, and then compared."""

import os
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.flags import Flags
from cyclemod._utils.messages import note
from cyclemod.api.analyse import analysed
from cyclemod.data.series.account import SeriesAccount
from cyclemod.data.series.conditions import Conditions
from cyclemod.io.inputs import Files
from cyclemod.io.source import are_file_names
from cyclemod.measures.differences import compare_cycles
from cyclemod.report.change.comparison import Comparison


def _pooled(sides: list[Any]) -> tuple[Any, list[str]]:
    """Return all as one input, and the name that the trajectories of each start with."""
    if all(isinstance(side, str | os.PathLike) for side in sides):
        files = Files(map(os.fspath, sides))
        names = [Path(path).name if path != "-" else "standard input" for path in files]
        return files, names if len(set(names)) == len(names) else list(files)
    parts: dict[str, Any] = {}
    names = ["first", "second", *(f"series {k}" for k in range(3, len(sides) + 1))]
    for name, data in zip(names, sides, strict=True):
        data = list(map(Path, data)) if are_file_names(data) else data
        is_several = isinstance(data, list | tuple) and all(
            np.ndim(part) or isinstance(part, os.PathLike) for part in data
        )
        parts |= (
            {f"{name}/{k}": part for k, part in enumerate(data)} if is_several else {name: data}
        )
    return parts, names


def compare_conditions(
    sides: list[Any],
    titles: Sequence[str] | None,
    flags: Flags,
    folder: Path | None,
    *,
    raw_names: bool,
) -> Comparison:
    data, names = _pooled(sides)
    flags = flags | {"raw_names": raw_names, "sequence": True}
    result = analysed(data, flags, folder, "compare --sequence")
    for line in result.summary["notes"]:
        note(line)
    conditions = Conditions.of(SeriesAccount.required(result.analysis.account).kinetics, names)
    titles, pairs = list(titles or names), range(1, len(sides))

    def joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
        named = zip(tables, pairwise(titles), strict=True)
        parts = [table.assign(before=before, after=after) for table, (before, after) in named]
        return pd.concat(parts, ignore_index=True)

    return Comparison(
        titles,
        {},
        joined(compare_cycles(*pair, len(pairs)) for pair in pairwise(conditions.cycles())),
        [conditions.described(titles)],
        [],
        list(result.summary["warnings"]),
        result.analysis.run.inputs,
        raw_names,
        joined(map(conditions.rates, pairs)),
        joined(conditions.populations(k, result.analysis.view.names) for k in pairs),
        result,
    )
