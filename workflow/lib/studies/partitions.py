"""A study's third stage: run one of our methods on each run."""

import math
from collections.abc import Iterable, Iterator

from common.logs import warnings_in_log
from common.settings import Settings
from cyclemod import (
    METHODS,
    ConvergenceError,
    Cycles,
    InputError,
    Modules,
    Trajectories,
    applicable,
    find_modules,
    label_frames,
    plan,
    significance,
)
from studies.records import Answer, Case, Run

#: The options of an analysis that are the search's.
_OF_SEARCH = ("method", "modules", "resolution", "scale", "attach", "seed", "threads")


def modules_of(cycles: Cycles, options: Settings) -> Modules:
    method = METHODS[options["method"]]
    if cycles.source == "trajectory" and not (method.uses_cycles or method.is_whole):
        cycles = cycles.as_walked()  # The baseline should know no more than the one walk does.
    search = {key: value for key, value in options.items() if key in _OF_SEARCH}
    return find_modules(cycles, **applicable(**search))


def answers(
    runs: Iterable[Run], cases: dict[int, Case], variants: dict[str, Settings], threads: int
) -> Iterator[Answer]:
    """`variants` holds the options of each label. The search's seed is the run's, unless given."""
    for run in runs:
        for label, given in variants.items():
            options = {"seed": run.seed, "threads": threads} | given
            try:
                with warnings_in_log():
                    answer = _answer(cases[run.seed], run, label, options)
            except (InputError, ConvergenceError) as error:
                answer = Answer.failed(run, label, error)
            yield answer


def _answer(case: Case, run: Run, label: str, options: Settings) -> Answer:
    if run.cycles is None:
        raise InputError(run.error)
    if run.steps == 0 and not METHODS[options["method"]].is_whole:
        raise InputError("it needs cycles, and `steps` is 0")
    found, passed = modules_of(run.cycles, options), None
    figures: Settings = {"modules": found.count, "qbar": found.qbar, "q": found.q}
    testing = {key: options[key] for key in ("significance", "nulls") if key in options}
    if testing and (nulls := plan(**testing).replicates) and len(run.cycles):
        test = significance(found, nulls=nulls, seed=options["seed"], threads=options["threads"])
        passed = test["significant"].reindex(range(found.count), fill_value=False).tolist()
        figures |= {"significant_modules": sum(passed), "any_significant": int(any(passed))}
    is_series = isinstance(case.data, Trajectories)
    labels = label_frames(case.data, found) if is_series else found.labels
    affiliations = found.affiliations() if math.isinf(run.steps) else None
    return Answer(run.seed, run.steps, label, [labels], figures, passed, affiliations)
