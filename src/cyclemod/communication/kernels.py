"""Compiled passes over an incidence matrix; `Factored` says what each one computes."""

from typing import Any

import numpy as np

from cyclemod.arrays import Floats, Ints
from cyclemod.runtime import kernel


@kernel
def product(starts: Ints, items: Ints, counts: Floats, factors: Floats, panel: Floats) -> Floats:
    result = np.zeros(panel.shape)
    for row in range(len(factors)):
        # Eight named sums stay in registers, which an array of them would not.
        a = b = c = d = e = f = g = h = 0.0
        for entry in range(starts[row], starts[row + 1]):
            line, count = panel[np.uint32(items[entry])], counts[entry]
            a, b, c, d = (
                a + count * line[0],
                b + count * line[1],
                c + count * line[2],
                d + count * line[3],
            )
            e, f, g, h = (
                e + count * line[4],
                f + count * line[5],
                g + count * line[6],
                h + count * line[7],
            )
        for entry in range(starts[row], starts[row + 1]):
            line, scale = result[np.uint32(items[entry])], factors[row] * counts[entry]
            line[0], line[1] = line[0] + scale * a, line[1] + scale * b
            line[2], line[3] = line[2] + scale * c, line[3] + scale * d
            line[4], line[5] = line[4] + scale * e, line[5] + scale * f
            line[6], line[7] = line[6] + scale * g, line[7] + scale * h
    return result


@kernel
def dense(starts: Ints, items: Ints, counts: Floats, factors: Floats, size: int) -> Floats:
    half = np.zeros((size, size))
    for row in range(len(factors)):
        own, times = items[starts[row] : starts[row + 1]], counts[starts[row] : starts[row + 1]]
        for first in range(len(own)):
            line, scale = half[own[first]], factors[row] * times[first]
            line[own[first]] += scale * times[first] / 2
            for second in range(first):
                line[np.uint32(own[second])] += scale * times[second]
    return half


@kernel
def regroup(
    starts: Ints, items: Ints, counts: Floats, labels: Ints, new_items: Ints, new_counts: Floats
) -> Ints:
    new_starts = np.zeros(len(starts), np.int32)
    where = np.full(labels.max() + 1, -1, np.int64)
    end = 0
    for row in range(len(starts) - 1):
        first = end
        for entry in range(starts[row], starts[row + 1]):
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
    return new_starts


@kernel
def squares(starts: Ints, items: Ints, counts: Floats, labels: Ints) -> Floats:
    sums, held = np.zeros(len(starts) - 1), np.zeros(labels.max() + 2)
    for row in range(len(sums)):
        total = 0.0
        for entry in range(starts[row], starts[row + 1]):
            label = np.uint32(labels[np.uint32(items[entry])] + 1)
            total += counts[entry] * (2 * held[label] + counts[entry])
            held[label] += counts[entry]
        sums[row] = total - held[0] ** 2
        if len(held) < starts[row + 1] - starts[row]:
            held[:] = 0
        else:
            for entry in range(starts[row], starts[row + 1]):
                held[np.uint32(labels[np.uint32(items[entry])] + 1)] = 0
    return sums


@kernel
def pair_sums(
    by_item: tuple[Ints, Ints, Floats],
    factors: Floats,
    loads: tuple[Ints, Ints, Floats],
    asked: tuple[Ints, Ints],
    first: int,
    last: int,
    sums: Floats,
) -> None:
    starts, rows, counts = by_item
    load_starts, load_items, load_values = loads
    asked_starts, asked_items = asked
    loaded = np.zeros(len(factors))
    for column in range(first, last):
        for load in range(load_starts[column], load_starts[column + 1]):
            item, value = load_items[load], load_values[load]
            for entry in range(starts[item], starts[item + 1]):
                row = np.uint32(rows[entry])
                loaded[row] += factors[row] * counts[entry] * value
        for pair in range(asked_starts[column], asked_starts[column + 1]):
            first_entry, end = starts[asked_items[pair]], starts[asked_items[pair] + 1]
            own, times = rows[first_entry:end], counts[first_entry:end]
            even = odd = 0.0  # Two sums halve the wait for each addition.
            for half in range(len(own) // 2):
                even += loaded[np.uint32(own[2 * half])] * times[2 * half]
                odd += loaded[np.uint32(own[2 * half + 1])] * times[2 * half + 1]
            if len(own) % 2:
                even += loaded[np.uint32(own[-1])] * times[-1]
            sums[pair] = even + odd
        for load in range(load_starts[column], load_starts[column + 1]):
            item = load_items[load]
            for entry in range(starts[item], starts[item + 1]):
                loaded[np.uint32(rows[entry])] = 0


@kernel
def diagonal(starts: Ints, items: Ints, counts: Floats, factors: Floats, size: int) -> Floats:
    sums = np.zeros(size)
    for row in range(len(factors)):
        for entry in range(starts[row], starts[row + 1]):
            sums[np.uint32(items[entry])] += factors[row] * counts[entry] * counts[entry]
    return sums


@kernel
def _root(parent: Ints, item: Any) -> int:
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item


@kernel
def link_along_cycles(starts: Ints, items: Ints, labels: Ints) -> Ints:
    """Union–find over the items that share both a label and a cycle."""
    parent, pieces = np.arange(len(labels)), np.zeros(labels.max() + 1, np.int64)
    for label in labels:
        pieces[label] += 1
    last_row, last_item = np.full(len(pieces), -1), np.zeros(len(pieces), np.int64)
    for row in range(len(starts) - 1):
        for item in items[starts[row] : starts[row + 1]]:
            label = labels[item]
            if pieces[label] == 1:
                continue
            if last_row[label] == row:
                first, second = _root(parent, np.int64(item)), _root(parent, last_item[label])
                pieces[label] -= first != second
                parent[max(first, second)] = min(first, second)
            last_row[label], last_item[label] = row, item
    for item in range(len(parent)):
        parent[item] = _root(parent, item)
    return parent
