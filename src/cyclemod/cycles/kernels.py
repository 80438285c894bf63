"""Compiled walking, loop erasure and cycle counting. They call each other, so they share a file.

A cycle is named by the sum of 64-bit hashes of its edges. The sum ignores rotation, and prefix
sums along the chain give it in constant time. Among N distinct cycles two share a name with
probability N² / 2⁶⁵, which is 3·10⁻⁶ for ten million; two such cycles would be counted as one.

Indices in hot loops are unsigned, which spares numba its test for negative indices.
"""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: Hash slots, then for each cycle its name, its weight and its start in the last array, the nodes.
Store = tuple[Ints, Ints, Floats, Ints, Ints]

_ONE = np.uint64(1)
_HALF = np.uint64(32)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
#: Steps, and cycles, by which a prefetch runs ahead, so that the memory arrives in time.
_STEPS_AHEAD, _CYCLES_AHEAD = 24, 8


@subroutine
def _mix(bits: Any) -> Any:
    """The finalizer of SplitMix64 (Steele, Lea and Flood, 2014), a bijection of 64-bit words."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@subroutine
def _edge_hash(source: Any, target: Any) -> Any:
    return _mix(((np.uint64(source) << _HALF) | np.uint64(target)) + _GOLDEN)


@kernel
def fill_alias_table(
    starts: Ints, targets: Ints, weights: Floats, table: Ints, room: tuple[Floats, Ints, Ints]
) -> None:
    """Write a threshold and two targets for each edge (Vose, IEEE TSE 17, 1991).

    The arrays of `room` have an entry for each edge of a node.
    """
    share, light, heavy = room
    for node in range(len(starts) - 1):
        first, degree = starts[node], starts[node + 1] - starts[node]
        total = 0.0
        for slot in range(degree):
            total += weights[first + slot]
        lights = heavies = 0
        for slot in range(degree):
            row = 3 * (first + slot)
            table[row], table[row + 1] = 0, targets[first + slot]
            table[row + 2] = targets[first + slot]
            share[slot] = weights[first + slot] / total * degree
            if share[slot] < 1:
                light[lights] = slot
                lights += 1
            else:
                heavy[heavies] = slot
                heavies += 1
        while lights and heavies:
            lights -= 1
            taker, giver = light[lights], heavy[heavies - 1]
            table[3 * (first + taker)] = np.uint32(share[taker] * (share[taker] > 0) * 2.0**32)
            table[3 * (first + taker) + 2] = targets[first + giver]
            share[giver] -= 1 - share[taker]
            if share[giver] < 1:
                heavies -= 1
                light[lights] = giver
                lights += 1


@subroutine
def _alias_row(starts: Ints, node: Any, bits: Any) -> Any:
    first = np.uint64(starts[node])
    degree = np.uint64(starts[node + _ONE]) - first
    return np.uint64(3) * (first + (((bits >> _HALF) * degree) >> _HALF))


@subroutine
def _alias_target(table: Ints, row: Any, bits: Any) -> Any:
    return table[row + _ONE + np.uint64(np.uint32(bits) >= table[row])]


@kernel
def walk(
    starts: Ints, table: Ints, at: Ints, streams: Ints, paths: Ints, rows: Ints, draws: Ints
) -> None:
    """Advance several walkers in turn, so that their waits on memory overlap."""
    for step in range(paths.shape[1]):
        for lane in range(len(at)):
            streams[lane] += _GOLDEN
            draws[lane] = _mix(streams[lane])
            rows[lane] = _alias_row(starts, np.uint64(at[lane]), draws[lane])
            prefetch(table, rows[lane])
            prefetch(table, rows[lane] + np.uint64(2))
        for lane in range(len(at)):
            node = _alias_target(table, rows[lane], draws[lane])
            prefetch(starts, node)
            at[lane] = paths[lane, step] = node


@subroutine
def _slot_of(slots: Ints, names: Ints, name: Any) -> Any:
    mask = np.uint64(len(slots) - 1)
    slot = name & mask
    while slots[slot] >= 0 and names[np.uint32(slots[slot])] != name:
        slot = (slot + _ONE) & mask
    return slot


@kernel
def rehash(slots: Ints, names: Ints) -> None:
    """Enter the names into empty slots."""
    for cycle in range(len(names)):
        slots[_slot_of(slots, names, names[cycle])] = cycle


@subroutine
def _erase(
    path: Ints,
    chain: Ints,
    prefix: Ints,
    depth: int,
    place: Ints,
    weight: float,
    store: Store,
    count: int,
) -> tuple[Any, int]:
    """Extend a chain by `path`, and add `weight` for each cycle that closes (none if it is 0).

    Returns the chain's depth and the store's count of cycles. `place` is scratch space: an
    entry counts only if the chain confirms it, so nothing is cleared and chains can share it.
    """
    slots, names, weights, starts, nodes = store
    for index in range(depth):
        place[np.uint32(chain[index])] = index
    top = np.uint64(depth - 1)
    previous, running = np.uint32(chain[top]), prefix[top]
    for step in range(len(path)):
        prefetch(place, path[step + _STEPS_AHEAD if step + _STEPS_AHEAD < len(path) else step])
        node = np.uint32(path[step])
        running += _edge_hash(previous, node)
        previous = node
        seen = np.uint64(place[node]) if place[node] < top else top
        if np.uint32(chain[seen]) != node:
            top += _ONE
            chain[top], prefix[top], place[node] = node, running, top
            continue
        if weight:
            name = running - prefix[seen]
            slot = _slot_of(slots, names, name)
            if slots[slot] >= 0:
                weights[np.uint32(slots[slot])] += weight
            else:
                slots[slot], names[count], weights[count] = count, name, weight
                end = np.uint64(starts[count])
                for offset in range(top + _ONE - seen):
                    nodes[end + np.uint64(offset)] = chain[seen + np.uint64(offset)]
                count += 1
                starts[count] = end + top + _ONE - seen
        top, running = seen, prefix[seen]
    return np.int64(top + _ONE), count


@kernel
def erase(
    paths: Ints,
    lengths: Ints,
    chains: tuple[Ints, Ints, Ints],
    place: Ints,
    weight: float,
    store: Store,
    count: int,
    first: int,
) -> tuple[int, int]:
    """Extend each chain from `first` on by the start of its path, as long as the store has room.

    Returns the store's count, and the next chain. One call for all keeps threads off the GIL.
    """
    nodes, prefix, depths = chains
    _, names, _, starts, entries = store
    for lane in range(first, len(depths)):
        cycles, length = count + lengths[lane], starts[count] + depths[lane] + lengths[lane]
        if weight and (cycles > len(names) or length > len(entries)):
            return count, lane
        path = paths[lane, : lengths[lane]]
        depths[lane], count = _erase(
            path, nodes[lane], prefix[lane], depths[lane], place, weight, store, count
        )
    return count, len(depths)


@kernel
def absorb(store: Store, count: int, names: Ints, starts: Ints, nodes: Ints, numbers: Ints) -> int:
    """Add the cycles that the store lacks, and write the number of every one to `numbers`."""
    slots, known, _, known_starts, known_nodes = store
    for cycle in range(len(names)):
        soon = names[cycle + _CYCLES_AHEAD if cycle + _CYCLES_AHEAD < len(names) else cycle]
        prefetch(slots, soon & np.uint64(len(slots) - 1))
        slot = _slot_of(slots, known, names[cycle])
        if slots[slot] < 0:
            slots[slot], known[count] = count, names[cycle]
            source = nodes[starts[cycle] : starts[cycle + 1]]
            target = known_nodes[known_starts[count] :]
            for offset in range(len(source)):
                target[offset] = source[offset]
            known_starts[count + 1] = known_starts[count] + len(source)
            count += 1
        numbers[cycle] = slots[slot]
    return count


def name_cycles(starts: Ints, nodes: Ints, reverse: bool) -> Ints:
    """Return the name of each cycle, or of its reversal."""
    names = np.zeros(len(starts) - 1, np.uint64)
    _add_hashes(starts, nodes, reverse, names)
    return names


@kernel
def _add_hashes(starts: Ints, nodes: Ints, reverse: bool, names: Ints) -> None:
    for cycle in range(len(names)):
        previous = nodes[starts[cycle + 1] - 1]
        for entry in range(starts[cycle], starts[cycle + 1]):
            node = nodes[entry]
            names[cycle] += _edge_hash(node, previous) if reverse else _edge_hash(previous, node)
            previous = node


@kernel
def erased_paths(
    starts: Ints, table: Ints, origins: Ints, goals: Ints, stream: Any, place: Ints
) -> tuple[Ints, Ints]:
    """Return the ends and nodes of one loop-erased walk from each origin to its goal."""
    ends = np.zeros(len(origins) + 1, np.int64)
    nodes = np.empty(16, np.int32)
    for path in range(len(origins)):
        base = ends[path]
        if base + len(place) > len(nodes):
            filled, nodes = nodes, np.empty(2 * (base + len(place)), np.int32)
            for entry in range(base):
                nodes[entry] = filled[entry]
        node, top = np.int64(origins[path]), base
        nodes[top], place[node] = node, 0
        while node != goals[path]:
            stream += _GOLDEN
            bits = _mix(stream)
            node = np.int64(_alias_target(table, _alias_row(starts, np.uint64(node), bits), bits))
            seen = min(base + place[node], top)
            if nodes[seen] == node:
                top = seen
            else:
                top += 1
                nodes[top], place[node] = node, top - base
        ends[path + 1] = top + 1
    return ends, nodes[: ends[-1]]
