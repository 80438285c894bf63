"""The known groups in the role of a method, for measures that take a partition."""

from cyclemod import InputError
from peers.task import Found, Task


def labels(task: Task) -> Found:
    if task.case.levels is None:
        raise InputError("the input has no labels")
    return Found(list(task.case.levels))
