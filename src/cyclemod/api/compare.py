"""`compare`: what changed between two results."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod._utils.arrays import optional_ints
from cyclemod._utils.messages import warn
from cyclemod.api.conditions import compare_conditions
from cyclemod.api.public import public
from cyclemod.errors import InputError
from cyclemod.io.stored.results import READ, Side, read_side
from cyclemod.io.writing.destination import Inputs
from cyclemod.io.writing.files import COMPARED_RESULTS
from cyclemod.report.comparison import Comparison, checked_destination, compare_sides
from cyclemod.report.result import Result

Folder = str | os.PathLike[str]


@public()
def compare(
    first: Any,
    second: Any,
    *,
    sequence: bool = False,
    output: Folder | None = None,
    raw_names: bool = False,
    **options: Any,
) -> Comparison:
    """Match the modules of two results, and list the nodes that moved and the cycles that changed.

    Parameters
    ----------
    first, second
        What `analyse` returned, or the folder of a run. Nodes are matched by name.
    sequence
        They are two time series instead. These are analysed together, on shared states.
    output
        A folder for the tables and a page; with `sequence`, also for their joint result.
    raw_names
        Do not guard names like =A1 in its CSV files.
    options
        With `sequence`, those of `analyse`.

    Returns
    -------
    Comparison
        Its tables are `matches`, `moved` and `cycles`, and for series `rates`. With `sequence`
        it also has `populations`, and the joint result as `pooled`.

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
    docs/outputs.md lists the columns.
    """
    given = [name for name, value in options.items() if value is not None]
    folder = None if output is None else Path(output)
    if sequence:
        comparison = compare_conditions(first, second, options, folder, raw_names=raw_names)
    elif given:
        raise InputError(f"--{given[0].replace('_', '-')} needs --sequence")
    else:
        paths = [str(side / name) for side in _folders(first, second) for name in READ]
        inputs = Inputs(paths).anchored()
        if folder:
            checked_destination(folder, inputs, COMPARED_RESULTS)
        comparison = compare_sides(_side(first), _side(second), inputs, raw_names=raw_names)
    if folder:
        comparison.write(folder)
    for line in comparison.warnings:
        warn(line)
    return comparison


def _folders(*sides: Any) -> list[Path]:
    for side in sides:
        if not isinstance(side, Result | str | os.PathLike):
            raise InputError(
                f"compare takes results of analyse or folders, not {type(side).__name__}; for two "
                "series pass sequence=True"
            )
    return [Path(side) for side in sides if not isinstance(side, Result)]


def _side(given: Result | Folder) -> Side:
    if not isinstance(given, Result):
        return read_side(Path(given))
    analysis = given.analysis
    network = analysis.network
    columns = {method: optional_ints(found.labels) for method, found in analysis.results.items()}
    title = ", ".join(name for name, _ in network.files) or "a network"
    modules = pd.DataFrame(columns, network.labels)
    return Side(title, analysis.cycles, modules)
