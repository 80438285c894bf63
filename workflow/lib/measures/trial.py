"""One answer with all that it came from, and the stage that measures each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from common.logs import warnings_in_log
from common.settings import Settings
from cyclemod import (
    METHODS,
    ConvergenceError,
    Cycles,
    InputError,
    Modules,
    Network,
    Trajectories,
)
from plumbing.catalogue import MEASURES, function
from studies.partitions import modules_of
from studies.records import Answer, Case, Run


@dataclass(frozen=True)
class Trial:
    case: Case
    run: Run
    answer: Answer
    #: The method's options, with its seed; and the input's sweep.
    options: Settings
    sweep: Settings

    @property
    def network(self) -> Network:
        if not isinstance(self.case.data, Network):
            raise InputError("it is not for time series")
        return self.case.data

    @property
    def series(self) -> Trajectories:
        """The frames that the method saw."""
        if not isinstance(self.case.data, Trajectories):
            raise InputError("it is for time series")
        return self.run.stretch or self.case.data

    @property
    def cycles(self) -> Cycles:
        if not self.run.cycles:
            raise InputError("it needs cycles")
        return self.run.cycles

    @property
    def ours(self) -> Settings:
        """The options with which `analyse` repeats this answer."""
        if self.options["method"] not in METHODS:
            raise InputError("it is only for our own methods")
        keys = ("method", "modules", "resolution", "seed", "threads")
        return {key: self.options[key] for key in keys if key in self.options}

    @cached_property
    def modules(self) -> Modules:
        """The answer's modules. Searching again takes less than keeping their cycles would."""
        return modules_of(self.cycles, self.options | self.ours)


def measured(
    cases: dict[int, Case], runs: Iterable[Run], answers: list[Answer], settings: Settings
) -> Iterator[tuple[tuple[int, float, str], Settings]]:
    """Yield each answer's seed, steps and method with its figures. One that failed has none."""
    for run in runs:
        for answer in answers:
            if answer.levels and (answer.seed, answer.steps) == (run.seed, run.steps):
                options = {"seed": run.seed, "threads": 1} | settings["variants"][answer.method]
                trial = Trial(cases[run.seed], run, answer, options, settings["sweep"])
                yield (run.seed, run.steps, answer.method), _figures(trial, settings["measures"])


def _figures(trial: Trial, measures: list[str]) -> Settings:
    figures: Settings = {}
    for name in measures:
        try:
            with warnings_in_log():
                figures |= function(MEASURES, name)(trial)
        except (InputError, ConvergenceError) as error:
            figures.setdefault("error", f"the measure {name} was not taken: {error}")
    return {key: value if key == "error" else float(value) for key, value in figures.items()}
