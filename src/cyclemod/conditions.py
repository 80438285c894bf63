"""Two series, analysed together on shared states, and then compared."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.flags import Flags
from cyclemod.errors import InputError
from cyclemod.io.source import are_file_names
from cyclemod.kinetics.circulation import module_cycles
from cyclemod.kinetics.rates import ranked, rate_changes
from cyclemod.kinetics.stays import of_modules
from cyclemod.modules.differences import compare_cycles
from cyclemod.output.changes import MOST_CYCLES, Comparison
from cyclemod.reading import Files
from cyclemod.running import analysed, report_messages
from cyclemod.series.pairs import pair_counts
from cyclemod.series.trajectories import Trajectories


def _pooled(first: Any, second: Any) -> tuple[Any, list[str]]:
    """Return both as one input, and the name that the trajectories of each start with."""
    if all(isinstance(own, str | os.PathLike) for own in (first, second)):
        files = Files(map(os.fspath, (first, second)))
        names = [Path(own).name if own != "-" else "standard input" for own in files]
        return files, names if names[0] != names[1] else list(files)
    parts: dict[str, Any] = {}
    for name, data in {"first": first, "second": second}.items():
        data = list(map(Path, data)) if are_file_names(data) else data
        is_several = isinstance(data, list | tuple) and all(
            np.ndim(own) or isinstance(own, os.PathLike) for own in data
        )
        parts |= {f"{name}/{k}": own for k, own in enumerate(data)} if is_several else {name: data}
    return parts, ["first", "second"]


def _changes(halves: list[Trajectories], level: str) -> pd.DataFrame:
    states, dt = halves[0].states, halves[0].dt[0]
    first, second = (pair_counts(own.frames, own.starts, len(states), 1) for own in halves)
    return rate_changes(first, second, states, level, lag=1, dt=dt)


def compare_conditions(
    first: Any, second: Any, flags: Flags, folder: Path | None, *, raw_names: bool
) -> Comparison:
    data, names = _pooled(first, second)
    flags = flags | {"raw_names": raw_names}
    result = analysed(data, flags, folder, sequence=True, command="compare --sequence")
    report_messages(result)
    kinetics = result.findings.analysis.kinetics
    assert kinetics is not None
    series, labels = kinetics.series, kinetics.labels
    cut = sum(f"{name}/".startswith(f"{names[0]}/") for name in series.names)
    if cut in (0, len(series.names)):
        raise InputError(f"{names[bool(cut)]} holds no frame")
    states, modules = (
        [own.part(0, cut), own.part(cut, len(own.names))] for own in (series, kinetics.modules)
    )
    tables = [_changes(modules, "modules")]
    if not series.codebook:  # Made states mean nothing to the user.
        is_alone = np.bincount(labels[labels >= 0]) == 1
        ends = (tables[0][end].to_numpy(int) for end in ("source", "target"))
        tables = [
            _changes(states, "states"),
            tables[0][~np.all([is_alone[own] for own in ends], axis=0)],
        ]
    count = len(kinetics.modules.states)
    populations = {"module": np.arange(count), "name": result.findings.main.names[:count]}
    populations |= {"first": modules[0].populations, "second": modules[1].populations}
    before, after = (module_cycles(of_modules(own, labels)) for own in states)
    note = (
        f"First: {names[0]}, {len(states[0]):,} frames. Second: {names[1]}, {len(states[1]):,} "
        f"frames. They share {len(series.states):,} states in {count:,} modules. Rates are per "
        f"{series.per_time}, and the cycles are between modules."
    )
    return Comparison(
        {},
        compare_cycles(before, after, MOST_CYCLES),
        [note],
        [],
        result.inputs,
        raw_names,
        ranked(tables),
        pd.DataFrame(populations),
        result,
    )
