"""What a workflow must know before any job starts. This file imports nothing heavy."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from cyclemod._utils.flags import flags_by_key, options_from, schema_of
from cyclemod.api.keywords import as_keywords, refuse_unknown
from cyclemod.errors import InputError, check_choice
from cyclemod.io.writing.files import planned_files
from cyclemod.options import (
    NETWORK,
    READING,
    RUN_OPTIONS,
    AnalysisOptions,
    InputOptions,
    OutputOptions,
    SamplingOptions,
    kind_of_input,
)

_STAGES = {"sampling": SamplingOptions, "analysis": AnalysisOptions, "output": OutputOptions}


@dataclass(frozen=True)
class Plan:
    """What `analyse` would do with some options. Get it from `cyclemod.plan`."""

    #: The kind of input: "network", "time" for events, "paths" or "sequence".
    kind: str
    #: The names of the files in the result's folder. network.graphml is among them only if
    #: `graphml` is set, since it otherwise depends on the size of the input.
    files: tuple[str, ...]
    #: The most jobs among which `replicate_shard` can share the nulls and the bootstrap.
    replicates: int


def plan(**options: Any) -> Plan:
    """Check the options of `analyse` without reading any data, and say what a run would write.

    Parameters
    ----------
    options
        Those of `analyse`.

    Returns
    -------
    Plan
        The `kind` of input, the `files` of the result, and the number of `replicates`.

    Raises
    ------
    InputError
        If a value is not allowed, or an option would have no effect.

    Examples
    --------
    >>> planned = plan(sequence=True, bootstrap=20)
    >>> planned.kind, "frames.csv" in planned.files, planned.replicates
    ('sequence', True, 20)

    References
    ----------
    docs/python.md shows a run in several jobs.
    """
    refuse_unknown("plan", options, flags_by_key(RUN_OPTIONS))
    kind = kind_of_input(options)
    try:
        for group in (InputOptions, READING[kind], SamplingOptions):
            options_from(group, options)
        analysis = options_from(AnalysisOptions, options)
        output = options_from(OutputOptions, options)
    except InputError as error:
        raise InputError(as_keywords(str(error), None, {})) from None
    has_periods = bool(options.get("period"))
    files = planned_files(analysis, output, kind=kind, edges=math.inf, has_periods=has_periods)
    return Plan(kind, tuple(sorted(files)), max(analysis.bootstrap or 0, analysis.null_count))


def option_schema(stage: Literal["read", "sampling", "analysis", "output"]) -> dict[str, Any]:
    """Return the JSON Schema of one stage's options, against which to check a configuration.

    Parameters
    ----------
    stage
        Reading the input, finding its cycles, analysing them, or writing the result.

    Returns
    -------
    dict
        A schema of draft 2020-12, whose keys are keywords of `analyse`.

    Raises
    ------
    InputError
        If there is no such stage.

    Examples
    --------
    >>> list(option_schema("output")["properties"])
    ['graphml', 'raw_names', 'all_cycles']

    References
    ----------
    docs/workflow.md shows a configuration with these four sections.
    """
    if check_choice("stage", stage, ["read", *_STAGES]) != "read":
        return schema_of(_STAGES[stage])
    switches = schema_of(InputOptions)["properties"]
    read: dict[str, Any] = {}
    for kind in (NETWORK, *switches):
        of_kind = schema_of(READING[kind])
        of_kind["properties"] |= switches
        is_chosen = {"required": [kind], "properties": {kind: {"const": True}}}
        read = {"if": is_chosen, "then": of_kind, "else": read} if read else of_kind
    return read


def applicable(**options: Any) -> dict[str, Any]:
    """Drop the options of an analysis that have no effect, as when several methods share them.

    Parameters
    ----------
    options
        Those of the stage "analysis", with the `method`.

    Returns
    -------
    dict
        The options that `analyse` would not refuse as having no effect.

    Raises
    ------
    InputError
        If a value is not allowed.

    Examples
    --------
    >>> applicable(method="q", scale=4, resolution=2)
    {'method': 'q', 'resolution': 2}

    References
    ----------
    `cyclemod run --help` lists the options.
    """
    refuse_unknown("applicable", options, AnalysisOptions.declared())
    return AnalysisOptions.with_effect(options)
