"""Put events into the order of time, whatever the order of their rows."""

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, order_by
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.steps import Steps


def in_order(events: Steps) -> Steps:
    """Events of one instant go by source, target and amount; an item's as far as they join."""
    assert events.times is not None
    times = events.times.view(np.int64) if events.times.dtype.kind == "M" else events.times
    order = np.argsort(times) if events.carriers is None else order_by(events.carriers, times)
    is_new = np.append(True, times[order[1:]] != times[order[:-1]])
    if events.carriers is not None:
        is_new[1:] |= np.diff(events.carriers[order]) != 0
    is_tied = ~(is_new & np.append(is_new[1:], True))
    if is_tied.any():
        tied = events.at(order[is_tied])
        pairs = tied.sources.astype(np.int64) * events.size + tied.targets
        order[is_tied] = order[is_tied][
            np.lexsort((tied.amounts, pairs, np.cumsum(is_new[is_tied])))
        ]
    events = events.at(order)
    return events.at(_joined(events, is_new)) if events.carriers is not None else events


def _joined(events: Steps, is_new: Mask) -> Ints:
    assert events.carriers is not None
    order, trail = np.arange(len(events)), np.empty(len(events), np.int64)
    unused, surplus = np.full(events.size, -1), np.zeros(events.size, np.int64)
    steps = events.sources, events.targets, events.carriers
    _join(np.flatnonzero(np.append(is_new, True)), steps, (unused, surplus, trail), order)
    return order


@kernel
def _join(
    instants: Ints, steps: tuple[Ints, Ints, Ints], room: tuple[Ints, Ints, Ints], order: Ints
) -> None:
    """Order an item's events of each instant into trails, by Hierholzer's algorithm.

    A trail starts where the item is, or else at a node that it leaves more often than it enters.
    """
    sources, targets, items = steps
    unused, surplus, trail = room
    for instant in range(len(instants) - 1):
        low, high = instants[instant], instants[instant + 1]
        if high - low == 1:
            continue
        for event in range(high - 1, low - 1, -1):
            unused[sources[event]] = event
            surplus[sources[event]] += 1
            surplus[targets[event]] -= 1
        done, size = low, high - low
        for start in range(-1, 2 * size):
            if start < 0:
                node = targets[order[low - 1]] if low and items[low - 1] == items[low] else -1
            else:
                node = sources[low + start % size]
            if node < 0 or (0 <= start < size and surplus[node] <= 0):
                continue
            depth, first = 0, done
            while depth or unused[node] >= 0:
                event = unused[node]
                if event >= 0:
                    has_more = event + 1 < high and sources[event + 1] == node
                    unused[node] = event + 1 if has_more else -1
                    trail[depth], depth, node = event, depth + 1, targets[event]
                else:
                    depth -= 1
                    order[done], done, node = trail[depth], done + 1, sources[trail[depth]]
            for offset in range((done - first) // 2):  # They came last to first.
                left, right = first + offset, done - 1 - offset
                order[left], order[right] = order[right], order[left]
        for event in range(low, high):
            surplus[sources[event]] = surplus[targets[event]] = 0
