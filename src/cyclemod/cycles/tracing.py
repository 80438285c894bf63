"""Follow amounts along recorded steps, and split them into round trips and one-way paths."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.messages import report_progress
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.cycles import tracing_kernels as kernels
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.sums import select
from cyclemod.cycles.tally import Counter, Tally
from cyclemod.errors import InputError

#: Amounts become whole numbers with so many digits of the largest, so 0.1 + 0.2 pays 0.3 exactly.
DIGITS = 15
#: Entries of the routes that are listed at once.
_ROOM = 2**22


class Routes(NamedTuple):
    """Round trips, and one-way paths that end at the outside. The same route may come again."""

    starts: Ints
    nodes: Ints
    #: The step that leaves each of those nodes, or -1.
    steps: Ints
    amounts: Floats
    #: The last step of each route.
    lasts: Ints
    #: The time of every step.
    elapsed: Floats

    @property
    def is_closed(self) -> Mask:
        return np.asarray(self.steps[self.starts[1:] - 1] >= 0)

    def round_trips(self) -> "Routes":
        """Return the closed routes, self-loops aside."""
        chosen = np.flatnonzero(self.is_closed & (np.diff(self.starts) > 1))
        starts, nodes = select(self.starts, self.nodes, chosen)
        steps = select(self.starts, self.steps, chosen)[1]
        return Routes(starts, nodes, steps, self.amounts[chosen], self.lasts[chosen], self.elapsed)

    @property
    def durations(self) -> Floats:
        return np.asarray(self.elapsed[self.lasts] - self.elapsed[self.steps[self.starts[:-1]]])


def routes_of(steps: Steps) -> Iterator[Routes]:
    """Yield all routes, some at a time. Their amounts add up to that of every step.

    >>> ends = np.int32([[0, 1, 2], [1, 2, 0]])
    >>> ring = Steps(3, *ends, np.array([5.0, 4, 4]), times=np.arange(3))
    >>> [(routes.nodes.tolist(), routes.amounts.tolist()) for routes in routes_of(ring)]
    [([0, 1, 2, 0, 1, 3], [4.0, 1.0])]
    """
    count, scale = len(steps), 10.0 ** math.floor(math.log10(steps.amounts.max()))
    per_scale = 10.0 ** (DIGITS - 1)
    units = np.round(steps.amounts / scale * per_scale).astype(np.int64).clip(1)
    table, links, fed = _linked(steps, units)
    arrays = steps.sources, table, fed, units, steps.elapsed
    # No way is longer than all steps together, and memory that stays unused is never touched.
    visited, entered = np.empty((2, count + 2), np.int32)
    chain = visited, entered, np.zeros(steps.size, np.int32)
    state = np.zeros(3, np.int64)
    memory = state, np.empty((count + 1, 6), np.int64), np.empty((count + 1, 4), np.int32)
    within, listed = steps.within + _rounding_of_times(steps), 0
    while state[kernels.WAITING] or state[kernels.NEXT_STEP] < count:
        stop_if_abandoned()
        starts, amounts = np.empty((2, _ROOM + 1), np.int64)
        nodes, leaving, lasts = np.empty((3, _ROOM + count + 2), np.int32)
        starts[0], room = 0, (starts, nodes, leaving, amounts, lasts)
        found = kernels.follow(arrays, links, within, chain, memory, room, _ROOM)
        end = starts[found]
        _check_effort(listed := listed + int(end))
        report_progress("Tracing", state[kernels.NEXT_STEP] / count)
        weights = amounts[:found] / per_scale * scale
        yield Routes(
            starts[: found + 1], nodes[:end], leaving[:end], weights, lasts[:found], steps.elapsed
        )


def _rounding_of_times(steps: Steps) -> float:
    """A trip from 0.1 to 0.4 lasts no longer than 0.3."""
    if steps.times is None or steps.times.dtype.kind != "f":
        return float(4 * np.spacing(steps.elapsed.max()))
    return float(4 * np.spacing(abs(steps.times).max()))


def _check_effort(moves: float) -> None:
    if moves > limits.TRACED_MOVES:
        raise InputError(
            f"the amounts split into too many pieces to trace: they make over "
            f"{limits.TRACED_MOVES:,} moves, which is the limit; take a shorter span of time, or "
            "count each event once with --weight none"
        )


def _holders(steps: Steps) -> tuple[tuple[Ints, Ints, Mask], int]:
    """Return who sends and who receives each step, which steps end an instant, and a bound.

    The holders are the nodes, or else the carriers at the ends of their steps. One more holder
    never receives, and another never sends.
    """
    if steps.carriers is None:
        assert steps.times is not None
        moves, empty = steps.sources != steps.targets, np.int32(steps.size)
        senders = np.where(moves, steps.sources, empty)
        receivers = np.where(moves, steps.targets, empty + 1)
        ends_instant = np.append(steps.times[1:] != steps.times[:-1], True)
    else:
        receivers, empty = np.arange(len(steps), dtype=np.int32), np.int32(len(steps))
        senders = np.where(steps.continues, receivers - 1, empty)
        ends_instant = np.ones(len(steps), bool)
    return (senders, receivers, ends_instant), int(empty) + 2


def _linked(steps: Steps, units: Ints) -> tuple[Ints, Ints, Ints]:
    """Return each step's first link and target, the links, and each step's units from receipts."""
    (holders, bound), count = _holders(steps), len(steps)
    receipts, parcels = np.empty((count, 3), np.int64), np.empty(count)
    fed, table = np.empty(count, np.int64), np.zeros((count + 1, 2), np.int32)

    def link(free: Ints, rows: int) -> Ints:
        stacks, links = (np.full(bound, -1, np.int32), receipts), np.empty((rows, 3), np.int64)
        kernels.link(holders, units, stacks, parcels, fed, free, links)
        return links

    link(counts := np.zeros(count, np.int32), 0)
    _check_effort(parcels.sum())
    table[1:, kernels.FIRST_LINK], table[:-1, kernels.TARGET] = np.cumsum(counts), steps.targets
    firsts = table[:, kernels.FIRST_LINK]
    return table, link(firsts.copy(), firsts[-1]), fed


def distinct(lists: Iterable[tuple[Ints, Ints, Floats]]) -> tuple[Ints, Ints, Floats]:
    """Merge equal cycles, and sum each row of their values. Each keeps the start first seen.

    Takes and returns their starts, their entries and the values.
    """
    counter, numbers, values = Counter(0), [], []
    for starts, entries, rows in lists:
        numbers.append(counter.absorb(Tally.of(starts, entries, rows[0])))
        values.append(rows)
    merged, cycle = counter.tally(), np.concatenate(numbers)
    sums = [np.bincount(cycle, row, counter.count) for row in np.concatenate(values, axis=1)]
    return merged.starts, merged.nodes, np.array(sums, np.float64)
