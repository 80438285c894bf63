"""`compare`: what changed from each of several results to the next."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod._utils.arrays import optional_ints
from cyclemod._utils.messages import warn
from cyclemod.api.conditions import compare_conditions
from cyclemod.api.public import public
from cyclemod.errors import InputError
from cyclemod.io.stored.results import FACTS, READ, Side, read_side
from cyclemod.io.writing.destination import Inputs
from cyclemod.io.writing.files import COMPARED_RESULTS
from cyclemod.report.change.comparing import compare_sides
from cyclemod.report.change.comparison import Comparison, checked_destination
from cyclemod.report.result import Result

Folder = str | os.PathLike[str]


@public()
def compare(
    first: Any,
    second: Any,
    *others: Any,
    names: Sequence[str] | None = None,
    sequence: bool = False,
    output: Folder | None = None,
    raw_names: bool = False,
    **options: Any,
) -> Comparison:
    """Follow the modules from each result to the next, and say which changes are real.

    Parameters
    ----------
    first, second, others
        What `analyse` returned, or the folder of a run. Nodes are matched by name.
    names
        What to call them; by default their folders or files.
    sequence
        They are time series instead. These are analysed together, on shared states.
    output
        A folder for the tables, a diagram and a page; with `sequence`, also for their joint result.
    raw_names
        Do not guard names like =A1 in its CSV files.
    options
        With `sequence`, those of `analyse`.

    Returns
    -------
    Comparison
        Its tables are `matches`, `moved`, `modules`, `module_changes` and `cycles`, and for
        series `rates`; it can `plot`. With `sequence` it has `populations` and `pooled`.

    Raises
    ------
    InputError
        If the results share no node or no method, or a folder holds no whole result.

    Examples
    --------
    >>> from cyclemod import analyse, datasets
    >>> before, after = (analyse(datasets.barbell(n, 0.1), method="auto") for n in (4, 5))
    >>> compare(before, after).moved[["node", "change"]]
      node change
    0   l4  added
    1   r4  added

    References
    ----------
    docs/change.md lists the columns.
    """
    given = [name for name, value in options.items() if value is not None]
    folder = None if output is None else Path(output)
    sides = [first, second, *others]
    if names is not None and not len(set(names := list(map(str, names)))) == len(names) == len(
        sides
    ):
        raise InputError(f"--names needs {len(sides)} different names, one for each input")
    if sequence:
        comparison = compare_conditions(sides, names, options, folder, raw_names=raw_names)
    elif given:
        raise InputError(f"--{given[0].replace('_', '-')} needs --sequence")
    else:
        paths = [str(side / name) for side in _folders(*sides) for name in READ]
        inputs = Inputs(paths).anchored()
        if folder:
            checked_destination(folder, inputs, COMPARED_RESULTS)
        read = list(map(_side, sides))
        titles = list(names or _titles([side.title for side in read]))
        comparison = compare_sides(read, titles, inputs, raw_names=raw_names)
    if folder:
        comparison.write(folder)
    for line in comparison.warnings:
        warn(line)
    return comparison


def _folders(*sides: Any) -> list[Path]:
    for side in sides:
        if not isinstance(side, Result | str | os.PathLike):
            raise InputError(
                f"compare takes results of analyse or folders, not {type(side).__name__}; for "
                "series pass sequence=True"
            )
    return [Path(side) for side in sides if not isinstance(side, Result)]


def _titles(paths: list[str]) -> list[str]:
    """Return the shortest names that differ."""
    numbered = [f"{path} ({number})" for number, path in enumerate(paths, 1)]
    choices = [Path(path).name for path in paths], paths, numbered
    return next(titles for titles in choices if len(set(titles) - {""}) == len(paths))


def _side(given: Result | Folder) -> Side:
    if not isinstance(given, Result):
        return read_side(Path(given))
    analysis = given.analysis
    network = analysis.network
    columns = {method: optional_ints(found.labels) for method, found in analysis.results.items()}
    title = ", ".join(name for name, _ in network.files) or "result"
    modules = pd.DataFrame(columns, network.labels)
    facts = given.modules[["method", "module", *FACTS]]
    return Side(title, analysis.cycles, modules, facts, given.summary["warnings"])
