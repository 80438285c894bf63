"""Compiled search for the partition with the largest Σ_m (weight inside m − R · mass(m)²).

The local search is Leiden's (Traag, Waltman and van Eck, Sci. Rep. 9, 2019), repeated from
perturbed copies of the best partition. Graphs are symmetric; labels lie in [0, nodes).
"""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel, prefetch

#: Row starts, neighbours, edge weights and node masses.
Graph = tuple[Ints, Ints, Floats, Floats]
#: Nodes up to which a search stays within the processor's cache.
_CACHED_NODES = 20_000
#: Visits for each node at most. Rounding could otherwise keep two nodes trading places.
_MOST_VISITS = 200
#: A move must gain this share of a node's links, and a partition this much, to beat rounding.
_MOVE_MARGIN, _TIE = 1e-13, 1e-14
#: If refinement leaves this share of the nodes, whole modules are joined so that the graph shrinks.
_STALLED = 0.95
#: A pass makes one in this many of the merges still needed, since each makes the gains stale.
_MERGE_PARTS = 4
#: A patch grows from one of its latest few nodes, and gets a few tries for each node it may have.
_PATCH_TIP, _PATCH_TRIES = 3, 4
#: Edge weights are multiplied by a random whole number up to this, so that patches vary.
_JITTER = 1000
#: The search starts afresh this often, to leave a poor basin, but gives each start some rounds.
_RESTARTS, _LEAST_ROUNDS = 8, 8


@kernel
def _below(state: Ints, bound: int) -> Any:
    """Draw an integer in [0, bound) from Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(((state[0] >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@kernel
def _shuffled(size: int, state: Ints) -> Ints:
    order = np.arange(size, dtype=np.int32)
    for index in range(size - 1, 0, -1):
        other = _below(state, index + 1)
        order[index], order[other] = order[other], order[index]
    return order


@kernel
def _compact(labels: Ints) -> int:
    """Renumber in place by first appearance, and return the number of labels."""
    numbers, count = np.full(len(labels) + 1, -1, np.int32), 0
    for node in range(len(labels)):
        if numbers[labels[node]] < 0:
            numbers[labels[node]] = count
            count += 1
        labels[node] = numbers[labels[node]]
    return count


@kernel
def quality(graph: Graph, resolution: float, labels: Ints) -> float:
    starts, neighbours, weights, mass = graph
    totals, score = np.zeros(len(mass)), 0.0
    for node in range(len(mass)):
        totals[labels[node]] += mass[node]
        inside = 0.0
        for edge in range(starts[node], starts[node + 1]):
            inside += weights[edge] * (labels[np.uint32(neighbours[edge])] == labels[node])
        score += inside
    for total in totals:
        score -= resolution * total * total
    return score


@kernel
def _gather(graph: Graph, node: Any, labels: Ints, links: Floats, met: Ints, count: int) -> int:
    """Add the node's weight to each label into `links`, and list labels not yet there in `met`.

    An entry of `links` is NaN while its label is not in the list.
    """
    starts, neighbours, weights, _ = graph
    for edge in range(starts[node], starts[node + 1]):
        other = np.uint32(neighbours[edge])
        if other != node:
            label = np.uint32(labels[other])
            fresh = np.isnan(links[label])
            met[count] = label
            count += fresh
            links[label] = weights[edge] + (0.0 if fresh else links[label])
    return count


@kernel
def _fetch_ahead(
    graph: Graph, queue: Ints, head: int, labels: Ints, links: Floats, totals: Floats
) -> None:
    """Fetch what the next nodes of the queue will need, one step of indirection at a time."""
    starts, neighbours, weights, mass = graph
    if len(mass) < _CACHED_NODES or head + 8 >= len(queue):
        return
    prefetch(starts, queue[head + 8])
    node = queue[head + 4]
    prefetch(mass, node)
    prefetch(labels, node)
    for edge in range(starts[node], min(starts[node + 1], starts[node] + 32), 8):
        prefetch(neighbours, edge)
        prefetch(weights, edge)
    for edge in range(starts[queue[head + 2]], starts[queue[head + 2] + 1]):
        prefetch(labels, neighbours[edge])
    for edge in range(starts[queue[head + 1]], starts[queue[head + 1] + 1]):
        prefetch(links, labels[np.uint32(neighbours[edge])])
        prefetch(totals, labels[np.uint32(neighbours[edge])])


@kernel
def move_nodes(graph: Graph, resolution: float, labels: Ints, fixed: bool, state: Ints) -> None:
    """Move nodes to their best module until none gains. `fixed` keeps the number of modules."""
    starts, neighbours, _, mass = graph
    size = len(mass)
    totals, sizes = np.zeros(size), np.zeros(size, np.int32)
    for node in range(size):
        totals[labels[node]] += mass[node]
        sizes[labels[node]] += 1
    vacant, vacancies = np.empty(size, np.int32), 0
    for label in range(size):
        vacant[vacancies] = label
        vacancies += sizes[label] == 0
    links, met = np.full(size, np.nan), np.empty(size + 1, np.int32)
    queue, queued = _shuffled(size, state), np.ones(size, np.bool_)
    head, waiting = 0, size
    for _ in range(_MOST_VISITS * size):
        if not waiting:
            break
        _fetch_ahead(graph, queue, head, labels, links, totals)
        node = queue[head]
        head, waiting, queued[node] = (head + 1) % size, waiting - 1, False
        home, pull = labels[node], resolution * mass[node]
        if fixed and sizes[home] == 1:
            continue
        sizes[home] -= 1
        totals[home] = totals[home] - mass[node] if sizes[home] else 0.0
        count = _gather(graph, node, labels, links, met, 0)
        staying = 0.0 if np.isnan(links[home]) else links[home]
        best, gain = home, staying - pull * totals[home] + _MOVE_MARGIN * abs(staying)
        if gain < 0 and not fixed and sizes[home]:
            best, gain = vacant[vacancies - 1], 0.0
        for label in met[:count]:
            if links[label] - pull * totals[label] > gain:
                best, gain = label, links[label] - pull * totals[label]
            links[label] = np.nan
        if best != home:
            vacancies -= sizes[best] == 0
            if not sizes[home]:
                vacant[vacancies] = home
                vacancies += 1
            for other in neighbours[starts[node] : starts[node + 1]]:
                if not queued[other] and labels[other] != best and other != node:
                    queue[(head + waiting) % size], queued[other] = other, True
                    waiting += 1
        labels[node] = best
        sizes[best] += 1
        totals[best] += mass[node]


@kernel
def _refine(graph: Graph, resolution: float, labels: Ints, state: Ints) -> Ints:
    """Split each module into well-connected parts, by letting lone nodes join within it."""
    mass = graph[3]
    size = len(mass)
    parts, totals, alone = np.arange(size, dtype=np.int32), mass.copy(), np.ones(size, np.bool_)
    links, met = np.full(size, np.nan), np.empty(size + 1, np.int32)
    order = _shuffled(size, state)
    for head, node in enumerate(order):
        _fetch_ahead(graph, order, head, parts, links, totals)
        if not alone[node]:
            continue
        best, gain = node, 0.0
        for part in met[: _gather(graph, node, parts, links, met, 0)]:
            joining = links[part] - resolution * mass[node] * totals[part]
            if labels[part] == labels[node] and joining > gain:
                best, gain = part, joining
            links[part] = np.nan
        if best != node:
            parts[node], alone[node], alone[best] = best, False, False
            totals[best] += mass[node]
    return parts


@kernel
def _aggregate(graph: Graph, labels: Ints, count: int) -> Graph:
    """Return the graph of the modules. Its diagonal is no use to the search, and is left out."""
    mass = graph[3]
    first, following = np.full(count, -1, np.int32), np.empty(len(mass), np.int32)
    for node in range(len(mass)):
        following[node], first[labels[node]] = first[labels[node]], node
    room = min(len(graph[1]), count * count)
    starts, neighbours = np.zeros(count + 1, np.int32), np.empty(room, np.int32)
    weights, totals = np.empty(room), np.zeros(count)
    links, met = np.full(count, np.nan), np.empty(count + 1, np.int32)
    end = 0
    for module in range(count):
        member, found = first[module], 0
        while member >= 0:
            totals[module] += mass[member]
            found = _gather(graph, member, labels, links, met, found)
            member = following[member]
        for label in met[:found]:
            if label != module:
                neighbours[end], weights[end] = label, links[label]
                end += 1
            links[label] = np.nan
        starts[module + 1] = end
    return starts, neighbours[:end], weights[:end], totals


@kernel
def _leiden(graph: Graph, resolution: float, labels: Ints, fixed: bool, state: Ints) -> None:
    """Improve `labels` in place, moving nodes first and then ever larger parts."""
    holder, current = np.arange(len(labels), dtype=np.int32), labels.copy()
    while True:
        move_nodes(graph, resolution, current, fixed, state)
        if _compact(current) == len(current):
            break
        parts = _refine(graph, resolution, current, state)
        count = _compact(parts)
        if count > _STALLED * len(parts):
            parts = current.copy()
            count = _compact(parts)
        coarse = np.empty(count, np.int32)
        for node in range(len(parts)):
            coarse[parts[node]] = current[node]
        for node in range(len(holder)):
            holder[node] = parts[holder[node]]
        graph, current = _aggregate(graph, parts, count), coarse
    for node in range(len(labels)):
        labels[node] = current[holder[node]]


@kernel
def _merge_down(graph: Graph, resolution: float, labels: Ints, wanted: int) -> None:
    """Merge the modules that lose least by it, until `wanted` are left."""
    count = _compact(labels)
    while count > wanted:
        starts, neighbours, weights, mass = _aggregate(graph, labels, count)
        lightest = np.argmin(mass)
        partner, gain = np.full(count, lightest), np.full(count, -np.inf)
        for module in range(count):
            if module != lightest:
                gain[module] = -resolution * mass[module] * mass[lightest]
            for edge in range(starts[module], starts[module + 1]):
                joining = weights[edge] - resolution * mass[module] * mass[neighbours[edge]]
                if joining > gain[module]:
                    partner[module], gain[module] = neighbours[edge], joining
        merged, busy = np.arange(count, dtype=np.int32), np.zeros(count, np.bool_)
        for _ in range((count - wanted + _MERGE_PARTS - 1) // _MERGE_PARTS):
            best = -1
            for module in range(count):
                free = not busy[module] and not busy[partner[module]] and gain[module] > -np.inf
                if free and (best < 0 or gain[module] > gain[best]):
                    best = module
            if best < 0:
                break
            merged[best], busy[best], busy[partner[best]] = partner[best], True, True
        for node in range(len(labels)):
            labels[node] = merged[labels[node]]
        count = _compact(labels)


@kernel
def _carve(graph: Graph, labels: Ints, seed: int, label: Any, most: int, state: Ints) -> None:
    """Give `label` to a connected patch of up to `most` nodes, grown along heavy edges."""
    starts, neighbours, weights, _ = graph
    patch, size = np.empty(most, np.int32), 1
    patch[0], labels[seed] = seed, label
    for _ in range(_PATCH_TRIES * most):
        if size == most:
            break
        node = patch[size - 1 - _below(state, min(size, _PATCH_TIP))]
        best, heaviest = -1, 0.0
        for edge in range(starts[node], starts[node + 1]):
            drawn = weights[edge] * (1 + _below(state, _JITTER))
            if labels[neighbours[edge]] != label and drawn > heaviest:
                best, heaviest = neighbours[edge], drawn
        if best < 0:
            patch[size - 1], patch[0] = patch[0], patch[size - 1]
        else:
            patch[size], labels[best] = best, label
            size += 1


@kernel
def _split_up(graph: Graph, labels: Ints, wanted: int, state: Ints) -> None:
    """Seed new modules inside old ones, until there are `wanted`."""
    count, size = _compact(labels), len(labels)
    if count == wanted - 1 and size > 2 * wanted:
        _carve(graph, labels, _below(state, size), count, 1 + _below(state, size // wanted), state)
        count = _compact(labels)
    sizes = np.zeros(size, np.int32)
    for label in labels:
        sizes[label] += 1
    for node in _shuffled(size, state):
        if count < wanted and sizes[labels[node]] > 1:
            sizes[labels[node]] -= 1
            labels[node] = count
            count += 1


@kernel
def _perturb(graph: Graph, labels: Ints, state: Ints) -> None:
    """Change a partition at one place: carve a module, push a border, or merge two modules."""
    size, count = len(labels), _compact(labels)
    node, kind = _below(state, size), _below(state, 3)
    reach = 1 + _below(state, min(size, 2 * size // count))
    if kind == 0 and count < size:
        _carve(graph, labels, node, count, reach, state)
    elif kind == 1:
        _carve(graph, labels, node, np.int64(labels[_below(state, size)]), 1 + reach // 4, state)
    else:
        keeps, joins = labels[node], labels[_below(state, size)]
        for other in range(size):
            if labels[other] == joins:
                labels[other] = keeps


@kernel
def search(
    graph: Graph, resolution: float, start: Ints, wanted: int, rounds: int, state: Ints
) -> Ints:
    """Return the best partition of `rounds` local searches; `wanted` modules, or 0 for any."""
    best, best_score = start, -np.inf
    current, score = start, -np.inf
    restart_every = max(_LEAST_ROUNDS, rounds // _RESTARTS)
    for attempt in range(rounds):
        fresh = attempt % restart_every == 0
        labels = start.copy() if fresh else current.copy()
        if attempt % restart_every > 1:
            _perturb(graph, labels, state)
        if fresh or not wanted:
            _leiden(graph, resolution, labels, False, state)
        if wanted:
            _merge_down(graph, resolution, labels, wanted)
            _split_up(graph, labels, wanted, state)
            _leiden(graph, resolution, labels, True, state)
        reached = quality(graph, resolution, labels)
        if fresh or reached > score - _TIE:  # Accepting ties lets the search cross plateaus.
            current, score = labels, reached
        if reached > best_score + _TIE:
            best, best_score = labels, reached
    return best
