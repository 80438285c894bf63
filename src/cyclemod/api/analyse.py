"""`analyse`: check that the options fit the input, then read, analyse and perhaps write."""

import inspect
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cyclemod._utils.flags import Flags, flags_by_key, options_from
from cyclemod._utils.messages import collected, note, report_progress, warn
from cyclemod._utils.threads import Records
from cyclemod.api.keywords import refuse_unknown
from cyclemod.api.public import documented, public
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.io.inputs import Files, read_input
from cyclemod.io.networks.objects import is_igraph, is_networkx
from cyclemod.io.nodes.known import Known, is_path
from cyclemod.io.nodes.table import split_argument
from cyclemod.io.stored.archive import is_archive
from cyclemod.io.writing.destination import Destination, Inputs, version_of
from cyclemod.io.writing.files import COMPARED_SERIES, planned_files
from cyclemod.io.writing.listing import Command
from cyclemod.options import (
    READING,
    RUN_OPTIONS,
    AnalysisOptions,
    InputOptions,
    OutputOptions,
    SamplingOptions,
    kind_of_input,
)
from cyclemod.report.analysis import Run
from cyclemod.report.recipe import Recipe
from cyclemod.report.result import Result
from cyclemod.report.run import analysis_of

_FLAGS = flags_by_key(RUN_OPTIONS)


@public()
def analyse(data: Any, *, output: str | os.PathLike[str] | None = None, **options: Any) -> Result:
    """Do all that `cyclemod run` does: find the modules, judge them and describe them.

    The options are the command's flags, with `_` for `-`. What the command warns of is a
    `UserWarning`. For the modules alone, `communities` is far quicker.

    Parameters
    ----------
    data
        Anything that `read` takes, `Trajectories`, `Cycles` or the path of a cycles.npz. With
        `sequence` or `paths`, anything that `read_sequence` or `read_paths` takes.
    output
        A folder to write the results to. It is checked before the work starts.

    Returns
    -------
    Result
        Its tables are `nodes`, `modules` and `links`; it can `plot`, `annotate` and `write`.

    Raises
    ------
    InputError
        If the data cannot be read, or an option does not fit it.

    Examples
    --------
    >>> from cyclemod.datasets import barbell
    >>> result = analyse(barbell(4, 0.1), method="auto")
    >>> result.modules[["module", "name", "size", "kind"]]
       module        name  size       kind
    0       0  l0, l1, l2     4  returning
    1       1  r0, r1, r2     4  returning

    References
    ----------
    docs/walk-through.md explains how to read a result.
    """
    folder = None if output is None else Path(output)
    result = analysed(data, options, folder)
    if folder:
        result.write(folder)
    return reported(result)


def reported(result: Result) -> Result:
    """Pass on to the caller what the run had to say."""
    for line in result.summary["notes"]:
        note(line)
    for line in result.summary["warnings"]:
        warn(line)
    return result


def _with_own_attributes(data: Any, flags: Flags) -> Flags:
    """A graph is its own node table, once an option asks for a column."""
    columns = [flags.get("name_by"), flags.get("coordinates")]
    is_asked = any(column is not None and not isinstance(column, Mapping) for column in columns)
    if is_asked and flags.get("nodes") is None and (is_networkx(data) or is_igraph(data)):
        return flags | {"nodes": data}
    return flags


def analysed(
    given: Any,
    flags: Flags,
    folder: Path | None,
    command: Command = "run",
    *,
    found: Cycles | None = None,
    done: Records | None = None,
) -> Result:
    """Check that the folder can take the command's result, then analyse. Nothing is written.

    Other jobs may have `found` the cycles, and `done` some nulls and bootstrap replicates.
    """
    refuse_unknown("analyse", flags, _FLAGS)
    flags = _with_own_attributes(given, flags)
    with collected() as messages:
        options = options_from(AnalysisOptions, flags)
        sampling = options_from(SamplingOptions, flags)
        writing = options_from(OutputOptions, flags)
        files = Files.among(given)
        inputs = _all_inputs(files, options)

        def check_folder(kind: str, edges: float, *, has_periods: bool) -> None:
            if folder:
                names = planned_files(
                    options, writing, kind=kind, edges=edges, has_periods=has_periods
                )
                names |= set() if command == "run" else COMPARED_SERIES
                Destination(folder, command, inputs).check(names)

        # And again once the input's size is known.
        check_folder(kind_of_input(flags), math.inf, has_periods=bool(flags.get("period")))
        report_progress("Reading")
        data = read_input(given, flags)
        check_folder(data.kind, data.network.weights.nnz, has_periods=data.has_periods)
        known = Known.read(data.network, options)
        if found is not None and found.network.fingerprint != data.network.fingerprint:
            raise InputError("these cycles are of other data, or of data that was read otherwise")
        cycles = found or data.cycles(sampling, required=options.needs_cycles)
        reading = (options_from(group, flags) for group in (InputOptions, READING[data.kind]))
        recipe = Recipe(files, (*reading, sampling, options, writing))
        run = Run(writing, recipe, messages, inputs.anchored())
        return Result(analysis_of(data, cycles, options, known, run, done))


def _all_inputs(files: Files, options: AnalysisOptions) -> Inputs:
    tables = filter(is_path, (options.nodes, options.partition, options.cores))
    paths = [*files, *(split_argument(os.fspath(table))[0] for table in tables)]
    is_file = files and os.path.isfile(files[0])  # noqa: PTH113  Path's may raise.
    version = version_of(files[0]) if is_file and is_archive(Path(files[0])) else None
    return Inputs(paths, {"cycles.npz": version} if version else {})


analyse.__doc__ = documented(analyse.__doc__, _FLAGS, "Returns")
vars(analyse)["__signature__"] = inspect.signature(analyse).replace(
    parameters=[
        *list(inspect.signature(analyse).parameters.values())[:-1],
        *(inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in _FLAGS),
    ]
)
