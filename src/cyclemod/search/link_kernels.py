"""The compiled passes over the links of `Parts`. Indices are unsigned, as in `kernels`."""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.compiling import kernel, subroutine

#: Row starts, columns and values.
Rows = tuple[Ints, Ints, Floats]
#: Row starts, neighbours, weights, ways, and the strength of each node.
Links = tuple[Ints, Ints, Floats, Ints, Floats]
#: The ways in which edges run along a link, as seen from the node of its row.
OUT, IN, BOTH = 1, 2, 3

#: Any fixed number serves to deal links to folds. This one is 2⁶³ over the golden ratio.
_DEALER = 0x4F1BBCDCBFA53E0A
#: The lightest root. Products of two strengths then stay far above zero.
_LIGHTEST = 1e-30
#: Swaps that are tried for each link. Each takes two, so hardly any link is left untried.
_SWAPS = 4


@subroutine
def _row(starts: Ints, node: Any) -> Any:
    return range(np.uint64(starts[node]), np.uint64(starts[node + 1]))


@subroutine
def _mixed(number: Any) -> Any:
    """Scramble the bits of a number, with the multiplier of Steele, Lea and Flood's SplitMix."""
    number = np.uint64(number) * np.uint64(0xBF58476D1CE4E5B9)
    return (number ^ (number >> np.uint64(31))) * np.uint64(0x94D049BB133111EB)


@subroutine
def _draw(counter: Any, bound: Any) -> Any:
    return np.int64(((_mixed(counter) >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@subroutine
def _pair(one: Any, other: Any) -> Any:
    """Name a link by a number, from either end."""
    return (np.int64(min(one, other)) << 32) + max(one, other)


@subroutine
def _fold(one: Any, other: Any, folds: int) -> Any:
    """Deal the link between two places of a part to one of the folds."""
    return _draw(_pair(one, other) ^ _DEALER, folds)


@kernel
def deal(ones: Ints, others: Ints, by_fold: Floats, values: Floats) -> None:
    for link in range(len(values)):
        values[link] = by_fold[_fold(ones[link], others[link], len(by_fold))]


@kernel
def temper(edges: Rows, components: Ints, largest: Floats, roots: Floats) -> None:
    """Write the root of each weight's share of the largest in its component, self-loops aside."""
    starts, targets, weights = edges
    for node in range(len(components)):
        for edge in _row(starts, node):
            if targets[edge] != node:
                largest[components[node]] = max(largest[components[node]], weights[edge])
    for node in range(len(components)):
        for edge in _row(starts, node):
            roots[edge] = max(np.sqrt(weights[edge] / largest[components[node]]), _LIGHTEST)


@kernel
def merge(out: Rows, back: Rows, links: Links) -> None:
    """Add a matrix to its transpose, without the diagonal. Their rows must be sorted."""
    starts, neighbours, weights, ways, strength = links
    end, size = 0, len(strength)
    for node in range(size):
        sent, received = out[0][node], back[0][node]
        while True:
            target = out[1][sent] if sent < out[0][node + 1] else size
            source = back[1][received] if received < back[0][node + 1] else size
            other, weight, way = min(target, source), 0.0, 0
            if other == size:
                break
            if target == other:
                weight, way, sent = weight + out[2][sent], way + OUT, sent + 1
            if source == other:
                weight, way, received = weight + back[2][received], way + IN, received + 1
            if other != node:
                neighbours[end], weights[end], ways[end] = other, weight, way
                strength[node] += weight
                end += 1
        starts[node + 1] = end


@kernel
def take(links: Links, labels: Ints, nodes: Ints, places: Ints, taken: Links) -> None:
    """Copy the links of these nodes that stay inside a module, with the nodes' new places."""
    starts, neighbours, weights, ways, _ = links
    end = 0
    for place, node in enumerate(nodes):
        for link in _row(starts, node):
            other = np.uint32(neighbours[link])
            if labels[other] == labels[node]:
                taken[1][end], taken[2][end] = places[other], weights[link]
                taken[3][end] = ways[link]
                taken[4][place] += weights[link]
                end += 1
        taken[0][place + 1] = end


@kernel
def weigh_inside(links: Links, bounds: Ints, wanted: Mask, labels: Ints, inside: Floats) -> None:
    starts, neighbours, weights, _, _ = links
    for part in range(len(wanted)):
        for node in range(bounds[part], bounds[part + 1] if wanted[part] else 0):
            total, home = 0.0, labels[node]
            for link in _row(starts, node):
                total += weights[link] * (labels[np.uint32(neighbours[link])] == home)
            inside[node] = total


@kernel
def weigh_returning(links: Links, labels: Ints, before: Ints, after: Ints, inside: Floats) -> None:
    """Leave out the links that lie in a strong component `before` the cut, and in none `after`."""
    starts, neighbours, weights, _, _ = links
    for node in range(len(labels)):
        total = 0.0
        for link in _row(starts, node):
            other = np.uint32(neighbours[link])
            if labels[other] == labels[node]:
                total += weights[link] * (
                    (after[other] == after[node]) | (before[other] != before[node])
                )
        inside[node] = total


@kernel
def count_inside(starts: Ints, neighbours: Ints, labels: Ints, inside: Ints) -> None:
    for node in range(len(labels)):
        for link in _row(starts, node):
            inside[node] += labels[np.uint32(neighbours[link])] == labels[node]


@kernel
def strong_components(links: Links, labels: Ints, scratch: Ints) -> None:
    """Tarjan's search of the edges inside modules. scratch[0] must be 0, and gets the components.

    It holds each open node's lowest reach, as in Pearce's version (Inf. Process. Lett. 116, 2016).
    SciPy's needs a copy of those edges, and with it takes three times as long.
    """
    starts, neighbours, _, ways, _ = links
    reach, path, nexts, entered, waiting = (
        scratch[0],
        scratch[1],
        scratch[2],
        scratch[3],
        scratch[4],
    )
    size, clock, top = len(labels), 0, 0
    for root in range(size):
        depth, path[0] = (-1 if reach[root] else 0), root
        while depth >= 0:
            node = path[depth]
            if not reach[node]:
                clock += 1
                reach[node], entered[depth], nexts[depth] = clock, clock, starts[node]
                waiting[top], top = node, top + 1
            link, end, lowest, home = nexts[depth], starts[node + 1], reach[node], labels[node]
            while link < end:
                other = np.uint32(neighbours[np.uint32(link)])
                is_edge = (labels[other] == home) & (ways[np.uint32(link)] != IN)
                reached = reach[other] if is_edge else lowest
                if not reached:
                    break
                link, lowest = link + 1, min(lowest, reached)
            reach[node], nexts[depth] = lowest, link
            if link < end:
                depth += 1
                path[depth] = neighbours[link]
                continue
            while lowest == entered[depth] and reach[node] <= size:
                top -= 1
                reach[waiting[top]] = size + 1 + node  # Above all times, so it lowers no reach.
            depth -= 1


@kernel
def follow(links: Links, components: Ints, successors: Ints, carried: Floats) -> None:
    """Find the edge, if any, with most of a node's weight on one-way edges in its component."""
    starts, neighbours, weights, ways, _ = links
    for node in range(len(successors)):
        total, most, best = 0.0, 0.0, node
        for link in _row(starts, node):
            if ways[link] == OUT and components[np.uint32(neighbours[link])] == components[node]:
                total += weights[link]
                if weights[link] > most:
                    most, best = weights[link], neighbours[link]
        successors[node], carried[node] = (best, most) if 2 * most > total else (node, 0.0)


@kernel
def perturb(links: Links, bounds: Ints, factors: Floats, into: tuple[Floats, Floats]) -> None:
    """Write the weights, each times the factor of its fold, and add the change to the strengths."""
    starts, neighbours, weights, _, _ = links
    for part in range(len(bounds) - 1):
        first = bounds[part]
        for node in range(first, bounds[part + 1]):
            change = 0.0
            for link in _row(starts, node):
                fold = _fold(node - first, neighbours[link] - first, len(factors))
                weight = weights[link] * factors[fold]
                into[0][link] = weight
                change += weight - weights[link]
            into[1][node] += change


@subroutine
def _has_choice(links: Links, node: Any, places: Ints, is_weakened: Mask) -> Any:
    """Say whether a node keeps a link that is not weakened, or that the search cannot cut."""
    for link in _row(links[0], node):
        other = places[np.uint32(links[1][link])]
        if other == places[node] or not is_weakened[_fold(places[node], other, len(is_weakened))]:
            return True
    return False


@kernel
def weigh_held(
    links: Links,
    bounds: Ints,
    wanted: Mask,
    is_weakened: Mask,
    rows: tuple[Ints, Ints, Ints],
    sums: Floats,
) -> None:
    """Add up the weight in each module, and what of it a repeat holds inside a module too.

    `rows` has the labels, the repeat, and the places by which links are dealt.
    A node whose links are all weakened has nowhere else to go, so they say nothing. Links
    inside a stretch always count, since they would hold in any fold.
    """
    starts, neighbours, weights, _, _ = links
    labels, repeat, places = rows
    for part in range(len(wanted)):
        for node in range(bounds[part], bounds[part + 1] if wanted[part] else 0):
            if not _has_choice(links, node, places, is_weakened):
                continue
            for link in _row(starts, node):
                other = np.uint32(neighbours[link])
                if other < node and labels[other] == labels[node]:
                    fold = _fold(places[node], places[other], len(is_weakened))
                    counts = is_weakened[fold] or places[other] == places[node]
                    if counts and _has_choice(links, other, places, is_weakened):
                        sums[0, labels[node]] += weights[link]
                        sums[1, labels[node]] += weights[link] * (repeat[other] == repeat[node])


@kernel
def peel(starts: Ints, neighbours: Ints, degrees: Ints) -> None:
    """Remove leaves until none is left. `degrees` then has 0 for them, and else what remains."""
    for leaf in range(len(degrees)):
        node = leaf
        while degrees[node] == 1:
            degrees[node] = 0
            for link in _row(starts, node):
                if degrees[neighbours[link]]:
                    node = neighbours[link]
                    degrees[node] -= 1
                    break


@subroutine
def _slot(table: Ints, name: Any) -> Any:
    """Return where a hash table holds a link's name, or would. Its size is a power of two."""
    slot = np.int64(_mixed(name) >> np.uint64(32)) & (len(table) - 1)
    while table[slot] and table[slot] != name:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@subroutine
def _replace(table: Ints, old: Any, new: Any) -> None:
    slot = _slot(table, old)
    table[slot] = 0
    while table[(slot + 1) & (len(table) - 1)]:  # The next names may have been pushed past it.
        slot = (slot + 1) & (len(table) - 1)
        name, table[slot] = table[slot], 0
        table[_slot(table, name)] = name
    table[_slot(table, new)] = new


@subroutine
def _swap_ends(ends: Ints, table: Ints, seed: Any) -> None:
    """Let random pairs of links trade an end, unless that makes a self-loop or a second link."""
    count = len(ends) // 2
    for link in range(count):
        name = _pair(ends[2 * link], ends[2 * link + 1])
        table[_slot(table, name)] = name
    for attempt in range(_SWAPS * count):
        one, two = 2 * (attempt % count), _draw(seed + attempt, 2 * count)
        a, b, c, d = ends[one], ends[one + 1], ends[two], ends[two ^ 1]
        if a == d or c == b or table[_slot(table, _pair(a, d))] or table[_slot(table, _pair(c, b))]:
            continue
        _replace(table, _pair(a, b), _pair(a, d))
        _replace(table, _pair(c, d), _pair(c, b))
        ends[one + 1], ends[two ^ 1] = d, b


@subroutine
def _fill(ends: Ints, values: Floats, first: Any, into: Links) -> None:
    """Write links into their rows. into[0][node + 1] is the next free place in a node's row."""
    filled, neighbours, weights, ways, strength = into
    for place in range(len(ends)):
        node = first + ends[place]
        link = filled[node + 1]
        neighbours[link], weights[link], ways[link] = (
            first + ends[place ^ 1],
            values[place // 2],
            BOTH,
        )
        strength[node] += values[place // 2]
        filled[node + 1] += 1


@subroutine
def _shuffle_weights(ends: Ints, values: Floats, factors: Floats, power: float, seed: Any) -> None:
    for link in range(len(values)):
        rest = values[link] / (factors[ends[2 * link]] * factors[ends[2 * link + 1]])
        drawn = _draw(seed + link, link + 1)
        values[link], values[drawn] = values[drawn], rest**power
    for link in range(len(values)):
        values[link] *= factors[ends[2 * link]] * factors[ends[2 * link + 1]]


@kernel
def randomize(links: Links, bounds: Ints, effects: Floats, seed: int, into: Links) -> None:
    """Draw the links of each part anew with the same degrees, or with `effects` their weights.

    effects[0] is each node's factor on the weights of its links, which stays with the node. What
    is left of a weight is raised to the power effects[1], and goes to a random link.
    """
    starts, neighbours, weights, _, _ = links
    for node in range(len(starts) - 1):
        into[0][node + 1] = starts[node]
    for part in range(len(bounds) - 1):
        first, end = bounds[part], bounds[part + 1]
        count, slots, place = (starts[end] - starts[first]) // 2, 4, 0
        ends, values = np.empty(2 * count, np.int32), np.empty(count, weights.dtype)
        for node in range(first, end):
            for link in _row(starts, node):
                if neighbours[link] > node:
                    ends[2 * place], ends[2 * place + 1] = node - first, neighbours[link] - first
                    values[place], place = weights[link], place + 1
        if len(effects):
            _shuffle_weights(ends, values, effects[0][first:], effects[1, first], seed)
        else:
            while slots < 2 * count:
                slots *= 2
            _swap_ends(ends, np.zeros(slots, np.int64), seed)
        _fill(ends, values, first, into)
