"""A minimum-cost flow in which every edge costs 1, by Goldberg and Tarjan's push and relabel.

Each edge is two arcs of the residual graph: one along it, and one that undoes what went along. An
arc is `price` + 1 long, or 1 − `price` if it undoes, where the price exceeds the number of nodes.
A node's label bounds its distance to a deficit from below, and excess moves only along arcs that
keep to the labels. No cycle of arcs is then shorter than 0, so none can lower the cost, and the
flow is optimal once no excess is left (Math. Oper. Res. 15, 1990).
"""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: Each node's first arc; then for each arc its head, its twin, its room and its flags.
Arcs = tuple[Ints, Ints, Ints, Ints, Ints]
#: For each node: its excess, its label and its next arc.
State = tuple[Ints, Ints, Ints]
#: A heap's keys and nodes; then for each node its place there and its new label.
Heap = tuple[Ints, Ints, Ints, Ints]

#: An arc runs along its edge; it has room; its twin has room. They spare reading `room`.
ALONG, _OPEN, _TWIN_OPEN = 1, 2, 4
_FAR = 2**62
#: Children of a heap's entry. Four fit a cache line.
_CHILDREN = 4
#: Arcs that one call scans before it returns, so that Ctrl-C is heard.
_WORK = 2**24


@kernel
def fill_arcs(sources: Ints, targets: Ints, capacities: Ints, arcs: Arcs, free: Ints) -> None:
    """`free` starts as each node's first arc."""
    _, heads, twins, room, flags = arcs
    for edge in range(len(sources)):
        source, target = sources[edge], targets[edge]
        along, undoing = free[source], free[target]
        free[source], free[target] = along + 1, undoing + 1
        heads[along], twins[along], room[along] = target, undoing, capacities[edge]
        heads[undoing], twins[undoing], room[undoing] = source, along, 0
        flags[along], flags[undoing] = ALONG | _OPEN, _TWIN_OPEN


@subroutine
def _arcs_of(starts: Ints, node: Any) -> Any:
    return range(np.uint64(starts[node]), np.uint64(starts[node + 1]))


@subroutine
def _cost(flags: Any, price: int) -> Any:
    return price if flags & ALONG else -price


@subroutine
def _raise_in(heap: Heap, place: Any, key: Any, node: Any) -> None:
    keys, nodes, places, _ = heap
    while place and keys[(place - 1) // _CHILDREN] > key:
        parent = (place - 1) // _CHILDREN
        keys[place], nodes[place], places[nodes[parent]] = keys[parent], nodes[parent], place
        place = parent
    keys[place], nodes[place], places[node] = key, node, place


@subroutine
def _drop_first(heap: Heap, size: int) -> None:
    """`size` is the heap's without that entry."""
    keys, nodes, places, _ = heap
    place = 0
    while _CHILDREN * place + 1 < size:
        least = _CHILDREN * place + 1
        for child in range(least + 1, least + _CHILDREN):
            if child < size and keys[child] < keys[least]:
                least = child
        if keys[least] >= keys[size]:
            break
        keys[place], nodes[place], places[nodes[least]] = keys[least], nodes[least], place
        place = least
    keys[place], nodes[place], places[nodes[size]] = keys[size], nodes[size], place


@subroutine
def _relabel_all(
    low: int, high: int, arcs: Arcs, state: State, heap: Heap, queue: Ints
) -> tuple[int, int]:
    """Run Dijkstra's search back from the deficits, until it has met all nodes with an excess.

    Those go into the queue, the farthest first. Returns their number, and the arcs scanned.
    """
    starts, heads, _, _, flags = arcs
    excess, labels, next_arcs = state
    keys, nodes, places, fresh = heap
    price, size, active, work = high - low + 1, 0, 0, high - low
    for node in range(low, high):
        fresh[node] = _FAR
        active += excess[node] > 0
        if excess[node] < 0:
            keys[size], nodes[size], places[node], fresh[node] = 0, node, size, labels[node]
            size += 1
    waiting, rise = active, 0
    while waiting:
        node, rise, size = int(nodes[0]), keys[0], size - 1
        _drop_first(heap, size)
        prefetch(heads, starts[nodes[0]])
        prefetch(flags, starts[nodes[0]])
        if excess[node] > 0:
            waiting -= 1
            queue[waiting] = node
        work += starts[node + 1] - starts[node]
        for arc in _arcs_of(starts, node):
            tail, label = np.uint32(heads[arc]), fresh[node] + 1 - _cost(flags[arc], price)
            if flags[arc] & _TWIN_OPEN and label < fresh[tail]:
                is_new = fresh[tail] == _FAR
                _raise_in(heap, size if is_new else places[tail], label - labels[tail], tail)
                fresh[tail] = label
                size += is_new
    for node in range(low, high):
        labels[node] += rise
        if fresh[node] < labels[node]:
            labels[node] = fresh[node]
        next_arcs[node] = starts[node]
    return active, work


@subroutine
def _push(size: int, arcs: Arcs, state: State, queue: Ints, active: int, work: int) -> None:
    """Empty the queue's nodes in turn, until relabelling them has scanned `work` arcs."""
    starts, heads, twins, room, flags = arcs
    excess, labels, next_arcs = state
    price, first = size + 1, 0
    while active and work > 0:
        node = np.int64(queue[first])
        first, active = (first + 1) % size, active - 1
        while excess[node] > 0:
            arc = next_arcs[node]
            if arc == starts[node + 1]:
                labels[node] = _FAR
                for other in _arcs_of(starts, node):
                    label = labels[np.uint32(heads[other])] + 1 + _cost(flags[other], price)
                    if flags[other] & _OPEN and label < labels[node]:
                        labels[node], next_arcs[node] = label, other
                work -= arc - starts[node] + 1
                continue
            head = np.uint32(heads[arc])
            if not flags[arc] & _OPEN or labels[node] < labels[head] + 1 + _cost(flags[arc], price):
                next_arcs[node] = arc + 1
                continue
            moved, twin = excess[node] if excess[node] < room[arc] else room[arc], twins[arc]
            if -moved < excess[head] <= 0:
                queue[(first + active) % size] = head
                active += 1
            excess[node], excess[head] = excess[node] - moved, excess[head] + moved
            room[arc], room[twin] = room[arc] - moved, room[twin] + moved
            flags[arc] = flags[arc] & ALONG | _TWIN_OPEN | (_OPEN if room[arc] else 0)
            flags[twin] = flags[twin] & ALONG | _OPEN | (_TWIN_OPEN if room[arc] else 0)


@kernel
def carry(borders: Ints, part: int, arcs: Arcs, state: State, heap: Heap, queue: Ints) -> int:
    """Carry the excess of each part from `part` on to its deficits. Returns the part to go on with.

    Part k has the nodes from borders[k] up to borders[k + 1], and no arc leaves it.
    """
    done = 0
    while part < len(borders) - 1 and done < _WORK:
        low, high = borders[part], borders[part + 1]
        active, work = _relabel_all(low, high, arcs, state, heap, queue)
        _push(high - low, arcs, state, queue, active, work // 2 + 1)
        part += active == 0
        done += work
    return part
