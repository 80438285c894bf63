"""Compiled passes over an incidence matrix; `Factored` says what each one computes."""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: Columns that are multiplied together: one cache line of them.
PANEL = 8
#: Clearing a whole array is about this many times cheaper, an entry, than clearing by look-up.
_CLEARING = 16
#: Entries by which a prefetch runs ahead: the more work an entry takes, the fewer are needed.
_FAR, _MIDDLE, _NEAR = 32, 24, 8


@subroutine
def _ahead(items: Ints, entry: Any, distance: int) -> Any:
    soon = np.int64(entry) + distance
    return np.uint64(items[np.uint64(soon if soon < len(items) else 0)])


@kernel
def product(
    starts: Ints, items: Ints, counts: Floats, factors: Floats, panel: Floats, result: Floats
) -> None:
    sums, width = np.zeros(PANEL), np.uint64(PANEL)
    for row in range(len(factors)):
        for column in range(PANEL):
            sums[column] = 0
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(panel, _ahead(items, entry, _MIDDLE) * width)
            prefetch(result, _ahead(items, entry, _MIDDLE) * width)
            line, count = np.uint64(items[entry]) * width, counts[entry]
            for column in range(PANEL):
                sums[column] += count * panel[line + np.uint64(column)]
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            line, scale = np.uint64(items[entry]) * width, factors[row] * counts[entry]
            for column in range(PANEL):
                result[line + np.uint64(column)] += scale * sums[column]


@kernel
def dense(starts: Ints, items: Ints, counts: Floats, factors: Floats, half: Floats) -> None:
    for row in range(len(factors)):
        first = np.uint64(starts[row])
        for entry in range(first, np.uint64(starts[row + 1])):
            line, scale = np.uint32(items[entry]), factors[row] * counts[entry]
            half[line, line] += scale * counts[entry] / 2
            for other in range(first, entry):
                half[line, np.uint32(items[other])] += scale * counts[other]


@kernel
def regroup(
    starts: Ints,
    items: Ints,
    counts: Floats,
    labels: Ints,
    where: Ints,
    new_rows: tuple[Ints, Ints, Floats],
) -> None:
    """`where` has a -1 for each label."""
    new_starts, new_items, new_counts = new_rows
    end = 0
    for row in range(len(starts) - 1):
        first = end
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(labels, _ahead(items, entry, _FAR))
            label = labels[np.uint32(items[entry])]
            if label < 0:
                continue
            # Written without a branch, which would be mispredicted at every change of label.
            fresh = where[label] < first
            slot = end if fresh else where[label]
            new_items[slot], where[label] = label, slot
            new_counts[slot] = counts[entry] + (0 if fresh else new_counts[slot])
            end += fresh
        new_starts[row + 1] = end


@kernel
def squares(
    starts: Ints, items: Ints, counts: Floats, labels: Ints, held: Floats, sums: Floats
) -> None:
    for row in range(len(sums)):
        total = 0.0
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(labels, _ahead(items, entry, _FAR))
            label = np.uint32(labels[np.uint32(items[entry])] + 1)
            total += counts[entry] * (2 * held[label] + counts[entry])
            held[label] += counts[entry]
        sums[row] = total - held[0] * held[0]
        if len(held) < starts[row + 1] - starts[row]:
            for place in range(len(held)):
                held[place] = 0
        else:
            for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                held[np.uint32(labels[np.uint32(items[entry])] + 1)] = 0


@kernel
def masked_product(
    starts: Ints,
    items: Ints,
    counts: Floats,
    factors: Floats,
    loads: tuple[Ints, Ints, Floats],
    width: int,
) -> Floats:
    firsts, columns, values = loads
    sums, held = np.zeros(len(values)), np.zeros(width)
    for row in range(len(factors)):
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(firsts, _ahead(items, entry, _MIDDLE))
            soon = firsts[_ahead(items, entry, _MIDDLE // 2)]
            prefetch(columns, soon)
            prefetch(values, soon)
            prefetch(values, soon + 3)
            prefetch(sums, soon)
            prefetch(sums, soon + 3)
            item = np.uint32(items[entry])
            for load in range(np.uint64(firsts[item]), np.uint64(firsts[item + 1])):
                held[np.uint32(columns[load])] += counts[entry] * values[load]
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            item, scale = np.uint32(items[entry]), factors[row] * counts[entry]
            for load in range(np.uint64(firsts[item]), np.uint64(firsts[item + 1])):
                sums[load] += scale * held[np.uint32(columns[load])]
        if width < _CLEARING * (starts[row + 1] - starts[row]):
            held[:] = 0
            continue
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            item = np.uint32(items[entry])
            for load in range(np.uint64(firsts[item]), np.uint64(firsts[item + 1])):
                held[np.uint32(columns[load])] = 0
    return sums


@kernel
def close_pairs(
    starts: Ints,
    items: Ints,
    counts: Floats,
    factors: Floats,
    asked: tuple[Ints, Ints],
    reach: int,
) -> tuple[Floats, float]:
    firsts, others = asked
    ends = np.zeros(len(firsts) + 1, np.int64)
    for item in items:
        ends[item + 2] += 1
    ends = np.cumsum(ends)
    entries, rows = np.empty(len(items), np.int32), np.empty(len(items), np.int32)
    for row in range(len(factors)):
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            slot = ends[items[entry] + 1]
            entries[slot], rows[slot], ends[items[entry] + 1] = entry, row, slot + 1

    sums, held, total = np.empty(len(others)), np.zeros(len(firsts)), 0.0
    for item in range(len(firsts) - 1):
        for pair in range(firsts[item], firsts[item + 1]):
            held[others[pair]] = 0
        for slot in range(ends[item], ends[item + 1]):
            for ahead in (0, reach):
                prefetch(items, _ahead(entries, slot, _NEAR) + np.uint64(ahead))
                prefetch(counts, _ahead(entries, slot, _NEAR) + np.uint64(ahead))
            prefetch(starts, _ahead(rows, slot, _NEAR))
            prefetch(factors, _ahead(rows, slot, _NEAR))
            row, other = rows[slot], np.int64(entries[slot])
            scale, length = factors[row] * counts[other], starts[row + 1] - starts[row]
            for distance in range(1, min(reach, length // 2) + 1):
                other = other + 1 if other + 1 < starts[row + 1] else np.int64(starts[row])
                # The item opposite on the row is met from both sides.
                amount = scale * counts[np.uint64(other)] * (0.5 if 2 * distance == length else 1)
                held[np.uint32(items[np.uint64(other)])] += amount
                total += amount
        for pair in range(firsts[item], firsts[item + 1]):
            sums[pair] = held[others[pair]]
    return sums, 2 * total


@kernel
def diagonal(starts: Ints, items: Ints, counts: Floats, factors: Floats, sums: Floats) -> None:
    for row in range(len(factors)):
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(sums, _ahead(items, entry, _FAR))
            sums[np.uint32(items[entry])] += factors[row] * counts[entry] * counts[entry]


@subroutine
def _root(parent: Ints, item: Any) -> int:
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item


@kernel
def link_along_cycles(starts: Ints, items: Ints, labels: Ints, parent: Ints, room: Ints) -> None:
    """Union–find over the items that share both a label and a cycle.

    `room` has three rows for the labels: their sizes, all -1, and anything.
    """
    pieces, last_row, last_item = room[0], room[1], room[2]
    for row in range(len(starts) - 1):
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            prefetch(labels, _ahead(items, entry, _FAR))
            item = items[entry]
            label = labels[item]
            if pieces[label] == 1:
                continue
            if last_row[label] == row:
                first, second = _root(parent, np.int64(item)), _root(parent, last_item[label])
                pieces[label] -= first != second
                low = first if first < second else second
                parent[first], parent[second] = low, low
            last_row[label], last_item[label] = row, item
    for item in range(len(parent)):
        parent[item] = _root(parent, item)
