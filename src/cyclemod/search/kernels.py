"""The compiled steps of `leiden`. Graphs are symmetric, and labels lie in [0, nodes).

The caller makes every array that it can. That keeps compiling short, and NumPy asks for the large
pages that random access needs. Indices in hot loops are unsigned, which spares numba its test for
negative ones.
"""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: Row starts, neighbours, edge weights and node masses.
Graph = tuple[Ints, Ints, Floats, Floats]
#: What a search works in: `links`, which is all UNMET between calls, one more row of numbers, five
#: rows of integers, and the state of the random numbers. Rows are longer than the graph.
Room = tuple[Floats, Floats, Ints, Ints, Ints, Ints, Ints, Ints]

#: Nodes up to which a search stays within the processor's cache.
_CACHED_NODES = 20_000
#: Nodes of a larger graph that are visited in a row.
_RUN = 32
#: A move must gain this share of a node's links, to beat rounding.
_MOVE_MARGIN = 1e-13
#: A patch grows from one of its latest few nodes, and gets a few tries for each node it may have.
_PATCH_TIP, _PATCH_TRIES = 3, 4
#: Edge weights are multiplied by a random whole number up to this, so that patches vary.
_JITTER = 1000
#: Visits for each node in one step of a sketch. Where there are groups, they have formed by then.
_SKETCH_VISITS = 4
#: Edges from which a copy of a graph counts: none is kept for later, or made larger than needed.
MANY_EDGES = 3 * 10**7
#: Marks a label that was not met. No sum of weights is -0.0, and adding to it needs no branch.
UNMET, _UNMET_BITS = -0.0, -(2**63)


@subroutine
def _below(state: Ints, bound: Any) -> Any:
    """Draw an integer in [0, bound) from Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(((state[0] >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@subroutine
def _shuffle(order: Ints, size: int, state: Ints) -> None:
    """Draw an order of the nodes. A large graph keeps runs of them, whose rows lie together."""
    run = 1 if size < _CACHED_NODES else _RUN
    for node in range(size):
        order[node] = node
    for index in range(size // run):
        other = _below(state, index + 1)
        for offset in range(run):
            first, second = run * index + offset, run * other + offset
            order[first], order[second] = order[second], order[first]


@subroutine
def _gather(graph: Graph, node: Any, labels: Ints, links: Floats, met: Ints, count: Any) -> Any:
    """Add the node's weight to each label into `links`, and list labels not yet there in `met`.

    An entry of `links` is UNMET while its label is not in the list.
    """
    starts, neighbours, weights, _ = graph
    for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
        other = np.uint32(neighbours[edge])
        if other != node:
            label = np.uint32(labels[other])
            met[np.uint64(count)] = label
            count += np.float64(links[label]).view(np.int64) == _UNMET_BITS
            links[label] += weights[edge]
    return count


@subroutine
def _fetch_ahead(
    graph: Graph, queue: Ints, head: Any, labels: Ints, links: Floats, totals: Floats
) -> None:
    """Fetch what the next nodes of the queue will need, one step of indirection at a time."""
    starts, neighbours, weights, mass = graph
    if len(mass) < _CACHED_NODES or head + 8 >= len(mass):
        return
    prefetch(starts, queue[head + 8])
    node = queue[head + 4]
    prefetch(mass, node)
    prefetch(labels, node)
    for ahead in range(0, 32, 8):
        prefetch(neighbours, starts[node] + ahead)
        prefetch(weights, starts[node] + ahead)
    node = queue[head + 2]
    for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
        prefetch(labels, neighbours[edge])
    node = queue[head + 1]
    for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
        label = labels[np.uint32(neighbours[edge])]
        prefetch(links, label)
        prefetch(totals, label)


@kernel
def compact(labels: Ints, numbers: Ints) -> int:
    """Renumber in place by first appearance, and return the number of labels."""
    count = 0
    for label in labels:
        numbers[label] = -1
    for node in range(len(labels)):
        if numbers[labels[node]] < 0:
            numbers[labels[node]] = count
            count += 1
        labels[node] = numbers[labels[node]]
    return count


@kernel
def weight_inside(starts: Ints, neighbours: Ints, weights: Floats, labels: Ints) -> float:
    """Return the weight of the edges whose ends have the same label."""
    total = 0.0
    for node in range(len(labels)):
        inside = 0.0
        for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            inside += weights[edge] * (labels[np.uint32(neighbours[edge])] == labels[node])
        total += inside
    return total


@kernel
def count_between(starts: Ints, neighbours: Ints, labels: Ints) -> int:
    """Return the number of edges whose ends have different labels."""
    count = 0
    for node in range(len(labels)):
        for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            count += labels[np.uint32(neighbours[edge])] != labels[node]
    return count


@kernel
def move_nodes(
    graph: Graph, resolution: float, labels: Ints, fixed: bool, visits: int, room: Room
) -> None:
    """Move nodes to their best module until none gains. `fixed` keeps the number of modules."""
    starts, neighbours, _, mass = graph
    links, totals, met, queue, queued, sizes, vacant, state = room
    size, vacancies = len(mass), 0
    for node in range(size):
        totals[node], sizes[node], queued[node] = 0, 0, 1
    for node in range(size):
        totals[labels[node]] += mass[node]
        sizes[labels[node]] += 1
    for label in range(size):
        vacant[vacancies] = label
        vacancies += sizes[label] == 0
    _shuffle(queue, size, state)
    head, tail, waiting = np.int64(0), 0, size
    while waiting and visits:
        _fetch_ahead(graph, queue, head, labels, links, totals)
        node = queue[head]
        head = head + 1 if head + 1 < size else np.int64(0)
        visits, waiting, queued[node] = visits - 1, waiting - 1, 0
        home, pull = np.uint32(labels[node]), resolution * mass[node]
        if fixed and sizes[home] == 1:
            continue
        sizes[home] -= 1
        totals[home] = totals[home] - mass[node] if sizes[home] else 0.0
        count = _gather(graph, node, labels, links, met, np.int64(0))
        staying = links[home]
        best, gain = home, staying - pull * totals[home] + _MOVE_MARGIN * abs(staying)
        if gain < 0 and not fixed and sizes[home]:
            best, gain = np.uint32(vacant[vacancies - 1]), 0.0
        for index in range(count):
            other = np.uint32(met[index])
            if links[other] - pull * totals[other] > gain:
                best, gain = other, links[other] - pull * totals[other]
            links[other] = UNMET
        labels[node] = best
        if best != home:
            vacancies -= sizes[best] == 0
            vacant[vacancies] = home
            vacancies += sizes[home] == 0
            for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                # Written without a branch, which would be mispredicted. Some place is free.
                other = np.uint32(neighbours[edge])
                wakes = (queued[other] == 0) & (labels[other] != best)
                queue[np.uint64(tail)] = other
                queued[other] |= wakes
                tail, waiting = tail + wakes, waiting + wakes
                tail = tail if tail < size else 0
        sizes[best] += 1
        totals[best] += mass[node]


@kernel
def refine(graph: Graph, resolution: float, labels: Ints, parts: Ints, room: Room) -> None:
    """Split each module into well-connected `parts`, by letting lone nodes join within it."""
    links, totals, met, order, alone, _, _, state = room
    mass = graph[3]
    for node in range(len(mass)):
        parts[node], totals[node], alone[node] = node, mass[node], 1
    _shuffle(order, len(mass), state)
    for head in range(len(mass)):
        _fetch_ahead(graph, order, head, parts, links, totals)
        node = order[head]
        if not alone[node]:
            continue
        best, gain, pull = np.uint32(node), 0.0, resolution * mass[node]
        for index in range(_gather(graph, node, parts, links, met, np.int64(0))):
            part = np.uint32(met[index])
            joining = (links[part] - pull * totals[part]) * (labels[part] == labels[node])
            if joining > gain:
                best, gain = part, joining
            links[part] = UNMET
        if best != node:
            parts[node], alone[node], alone[best] = best, 0, 0
            totals[best] += mass[node]


@kernel
def aggregate(graph: Graph, labels: Ints, coarse: Graph, room: Room) -> None:
    """Write the graph of the modules into `coarse`. Its diagonal is no use, and is left out."""
    starts, neighbours, weights, mass = coarse
    links, totals, met, members, ends, _, _, _ = room
    for module in range(len(mass) + 1):
        ends[module] = 0
    for label in labels:
        ends[label + 1] += 1
    for module in range(len(mass)):
        ends[module + 1] += ends[module]
    for node in range(len(labels)):
        members[ends[labels[node]]] = node
        ends[labels[node]] += 1
    head, end, starts[0] = np.int64(0), np.int64(0), 0
    for module in range(len(mass)):
        found, mass[module] = np.int64(0), 0
        while head < ends[module]:
            _fetch_ahead(graph, members, head, labels, links, totals)
            mass[module] += graph[3][members[head]]
            found = _gather(graph, members[head], labels, links, met, found)
            head += 1
        for index in range(found):
            other = np.uint32(met[index])
            if other != module:
                neighbours[np.uint64(end)], weights[np.uint64(end)] = other, links[other]
                end += 1
            links[other] = UNMET
        starts[module + 1] = end


@kernel
def connect(starts: Ints, neighbours: Ints, labels: Ints, roots: Ints) -> None:
    """Find the first node of each node's connected part of its module. `roots` must be 0, 1, …."""
    for node in range(len(labels)):
        here = np.uint32(node)
        for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            other = np.uint32(neighbours[edge])
            if other >= node or labels[other] != labels[node]:
                continue
            while roots[other] != other:
                roots[other] = roots[np.uint32(roots[other])]
                other = np.uint32(roots[other])
            here, other = (here, other) if here < other else (other, here)
            roots[other] = here
    for node in range(len(labels)):
        roots[node] = roots[roots[node]]


@kernel
def carve(graph: Graph, labels: Ints, seed: int, label: int, most: int, room: Room) -> None:
    """Give `label` to a connected patch of up to `most` nodes, grown along heavy edges."""
    starts, neighbours, weights, _ = graph
    patch, state, size = room[2], room[7], 1
    patch[0], labels[seed] = seed, label
    for _ in range(_PATCH_TRIES * most):
        if size == most:
            break
        node = patch[size - 1 - _below(state, size if size < _PATCH_TIP else _PATCH_TIP)]
        best, heaviest = -1, 0.0
        for edge in range(starts[node], starts[node + 1]):
            drawn = weights[edge] * (1 + _below(state, np.int64(_JITTER)))
            if labels[neighbours[edge]] != label and drawn > heaviest:
                best, heaviest = neighbours[edge], drawn
        if best < 0:
            patch[size - 1], patch[0] = patch[0], patch[size - 1]
        else:
            patch[size], labels[best] = best, label
            size += 1


@kernel
def pair_off(graph: Graph, resolution: float, merges: int, merged: Ints, room: Room) -> None:
    """Pair the nodes that lose least by merging, each at most once. `merged` must be 0, 1, …."""
    starts, neighbours, weights, mass = graph
    _, gain, partner, busy, _, _, _, _ = room
    lightest = 0
    for node in range(len(mass)):
        lightest = node if mass[node] < mass[lightest] else lightest
    for node in range(len(mass)):
        partner[node], busy[node] = lightest, 0
        gain[node] = -np.inf if node == lightest else -resolution * mass[node] * mass[lightest]
        for edge in range(starts[node], starts[node + 1]):
            joining = weights[edge] - resolution * mass[node] * mass[neighbours[edge]]
            if joining > gain[node]:
                partner[node], gain[node] = neighbours[edge], joining
    for _ in range(merges):
        best, most = -1, -np.inf
        for node in range(len(mass)):
            if gain[node] > most and not busy[node] and not busy[partner[node]]:
                best, most = node, gain[node]
        if best < 0:
            break
        merged[best], busy[best], busy[partner[best]] = partner[best], 1, 1


@kernel
def coarsened(graph: Graph, labels: Ints, count: int, room: Room) -> Graph:
    """Return the graph of the `count` modules."""
    most = min(len(graph[1]), count * count)
    if most > MANY_EDGES:
        most = count_between(graph[0], graph[1], labels)
    starts, mass = np.empty(count + 1, np.int32), np.empty(count)
    neighbours, weights = np.empty(most, np.int32), np.empty(most, graph[2].dtype)
    aggregate(graph, labels, (starts, neighbours, weights, mass), room)
    return starts, neighbours[: starts[count]], weights[: starts[count]], mass


@kernel
def sketch(graph: Graph, resolution: float, start: Ints, room: Room) -> None:
    """Turn modules that are too small into a good partition, in place, for less than a round costs.

    It merges whole modules, as Louvain does, and then moves the nodes of each level again, from
    the coarsest down (Rotta and Noack, ACM J. Exp. Algorithmics 16, 2011).
    """
    nothing = graph[0][:0], graph[1][:0], graph[2][:0], graph[3][:0]
    graphs, levels, labels = [graph], [start], start
    count = compact(labels, room[2])
    had_blocks = count < len(labels)
    while True:
        if count == len(labels):  # Only lone nodes move here. Blocks merge faster as wholes.
            move_nodes(graph, resolution, labels, False, _SKETCH_VISITS * count, room)
            count = compact(labels, room[2])
        if count == len(labels):
            break
        graph, labels = coarsened(graph, labels, count, room), np.empty(count, np.int32)
        for node in range(count):
            labels[node] = node
        graphs.append(graph if len(graph[1]) <= MANY_EDGES else nothing)
        levels.append(labels)
    for level in range(len(levels) - 2, -1, -1):
        labels, merged = levels[level], levels[level + 1]
        if level == len(levels) - 2 and (level or not had_blocks):
            continue  # Nothing has merged since its nodes last moved.
        for node in range(len(labels)):
            labels[node] = merged[labels[node]]
        if len(graphs[level][3]):
            move_nodes(graphs[level], resolution, labels, False, _SKETCH_VISITS * len(labels), room)
            compact(labels, room[2])


@kernel
def sketch_each(
    graph: Graph, bounds: Ints, resolutions: Floats, labels: Ints, seed: int, room: Room
) -> None:
    """Sketch each part that has a resolution. It holds the nodes and labels between two bounds.

    Every part starts from the same random numbers, so none depends on another.
    """
    starts, neighbours, weights, mass = graph
    for part in range(len(resolutions)):
        if resolutions[part] == 0:
            continue
        first, end = bounds[part], bounds[part + 1]
        low, high = starts[first], starts[end]
        rows, others, within = starts[first : end + 1], neighbours[low:high], labels[first:end]
        if first:
            rows, others = rows.copy(), others.copy()
            _shift(rows, -low)
            _shift(others, -first)
        room[7][0] = seed
        _shift(within, -first)
        sketch((rows, others, weights[low:high], mass[first:end]), resolutions[part], within, room)
        _shift(within, first)


@subroutine
def _shift(numbers: Ints, by: Any) -> None:
    for place in range(len(numbers)):
        numbers[place] += by
