"""A study's third stage, for a peer: run it on each run's network or series."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from common.logs import warnings_in_log
from common.settings import Settings
from cyclemod import InputError
from peers.task import Task
from plumbing.catalogue import PEERS, function
from studies.records import Answer, Case, Run


def answers(
    runs: Iterable[Run], cases: dict[int, Case], variants: dict[str, Settings]
) -> Iterator[Answer]:
    """A peer sees no sample, so on a network one answer serves every number of steps."""
    latest: dict[str, tuple[Run, Answer]] = {}
    for run in runs:
        for label, options in variants.items():
            earlier, answer = latest.get(label, (None, None))
            if not (
                answer and earlier and earlier.seed == run.seed and earlier.stretch is run.stretch
            ):
                case, seed = cases[run.seed], options.get("seed", run.seed)
                answer = _answer(run, label, Task(case, run.stretch or case.data, options, seed))
                latest[label] = run, answer
            yield replace(answer, steps=run.steps)


def _answer(run: Run, label: str, task: Task) -> Answer:
    try:
        with warnings_in_log():
            levels, chain = function(PEERS, task.options["method"])(task)
    except ImportError as error:
        raise InputError(f"{label} needs {error.name}; `make peers` installs the peers") from None
    except Exception as error:  # Another library may raise anything on data that it cannot take.
        return Answer.failed(run, label, error)
    return Answer(run.seed, run.steps, label, levels, {}, chain=chain)
