"""Compiled tracing: which receipt feeds which step, and the loops on the way of each amount.

A step's amount is the interval from 0 up to its whole number of units, with 0 spent first. A link
shifts a piece of one step's interval into that of a later step, and so keeps the units in order.
"""

from typing import Any

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.compiling import kernel, prefetch, subroutine

#: The columns of a link: where its piece ends, the shift, and the step that it feeds.
_END, _SHIFT, _FED = range(3)
#: The columns of a step: its first link, and its target.
FIRST_LINK, TARGET = range(2)
#: The columns of a receipt: its units that are spent, all its units, and the receipt below it.
_SPENT, _UNITS, _BELOW = range(3)
#: The state: the next step whose new units to follow, the parcels that wait, and the log's length.
NEXT_STEP, WAITING, _LOGGED = range(3)
#: Steps by which a prefetch runs ahead, so that the memory arrives in time.
_AHEAD = 16
#: Moves after which a call returns, so that Ctrl-C is heard.
_MOVES = 2**22

#: The start of each route in the next two arrays; its nodes; the step that leaves each node; and
#: for each route its units and its last step.
Routes = tuple[Ints, Ints, Ints, Ints, Ints]
#: The nodes that a parcel has visited and not erased; the step into each; and each node's place.
Chain = tuple[Ints, Ints, Ints]


@kernel
def link(
    holders: tuple[Ints, Ints, Mask],
    units: Ints,
    stacks: tuple[Ints, Ints],
    parcels: Floats,
    fed: Ints,
    free: Ints,
    links: Ints,
) -> None:
    """Let each holder spend its latest receipt first. Steps of one instant do not feed each other.

    `holders` has each step's sender, its receiver, and whether it is the last of its instant. `fed`
    gets the units of a step that came from receipts, and `parcels` an estimate of the pieces that
    it moves. `free` counts each step's links. If `links` has room, they are written from there.
    """
    senders, receivers, ends_instant = holders
    latest, receipts = stacks
    first = 0
    for step in range(len(units)):
        soon = step + _AHEAD if step + _AHEAD < len(units) else step
        prefetch(latest, senders[soon])
        prefetch(latest, receivers[soon])
        nearer = latest[senders[(step + soon) // 2]]
        prefetch(receipts, 3 * np.int64(nearer))
        prefetch(parcels, nearer)
        prefetch(free, nearer)
        sender, done, pieces = senders[step], 0, 0.0
        while done < units[step] and latest[sender] >= 0:
            receipt = latest[sender]
            spent, whole = receipts[receipt, _SPENT], receipts[receipt, _UNITS]
            taken = whole - spent if whole - spent < units[step] - done else units[step] - done
            if len(links):
                row = free[receipt]
                links[row, _END], links[row, _SHIFT] = spent + taken, done - spent
                links[row, _FED] = step
            free[receipt] += 1
            pieces += 1 + (parcels[receipt] - 1) * taken / whole
            receipts[receipt, _SPENT], done = spent + taken, done + taken
            if spent + taken == whole:
                latest[sender] = receipts[receipt, _BELOW]
        fed[step], parcels[step] = done, pieces + (done < units[step])
        if ends_instant[step]:
            for arrived in range(first, step + 1):
                receipts[arrived, _SPENT], receipts[arrived, _UNITS] = 0, units[arrived]
                receipts[arrived, _BELOW] = latest[receivers[arrived]]
                latest[receivers[arrived]] = arrived
            first = step + 1


@subroutine
def _list(
    routes: Routes, count: int, chain: Chain, low: Any, high: Any, closing: Any, units: Any
) -> None:
    """List a stretch of the chain: as a cycle that a step closes, or for -1 as a one-way path.

    A path ends at the outside, whose number follows those of the nodes.
    """
    starts, nodes, steps, amounts, lasts = routes
    visited, entered, places = chain
    end = starts[count]
    for place in range(low, high + 1):
        nodes[end], steps[end] = visited[place], entered[place + 1] if place < high else closing
        end += 1
    if closing < 0:
        nodes[end], steps[end] = len(places), -1
        end += 1
    starts[count + 1], amounts[count] = end, units
    lasts[count] = entered[high] if closing < 0 else closing


@subroutine
def _link_at(links: Ints, low: Any, high: Any, unit: Any) -> Any:
    """Return the link that holds a unit, or `high` if the unit was never spent."""
    while low < high:
        middle = (low + high) // 2
        if links[middle, _END] <= unit:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def follow(
    steps: tuple[Ints, Ints, Ints, Ints, Floats],
    links: Ints,
    within: float,
    chain: Chain,
    memory: tuple[Ints, Ints, Ints],
    routes: Routes,
    room: int,
) -> int:
    """Follow new units depth first and erase their loops. Returns the number of routes listed.

    A parcel that splits waits with its rest, and a log undoes what the first piece did to the
    chain. So a move takes constant time. The call ends once the routes have `room` entries.

    A row of `waiting` has a parcel's last step, its interval, the ends of its chain and the log's
    length. A row of the log has a place in the chain, its old node and step, and the new node's old
    place. As in `kernels`, a node's place counts only if the chain confirms it.
    """
    sources, table, fed, units, elapsed = steps
    visited, entered, places = chain
    state, waiting, log = memory
    root, depth = state[NEXT_STEP], state[WAITING]
    count = 0
    for _ in range(_MOVES):
        if routes[0][count] >= room or (not depth and root == len(units)):
            break
        if depth:
            parcel = depth - 1
            step, low, high = waiting[parcel, 0], waiting[parcel, 1], waiting[parcel, 2]
            base, top, logged = waiting[parcel, 3], waiting[parcel, 4], waiting[parcel, 5]
            for entry in range(state[_LOGGED] - 1, logged - 1, -1):
                place = log[entry, 0]
                places[visited[place]] = log[entry, 3]
                visited[place], entered[place] = log[entry, 1], log[entry, 2]
            state[_LOGGED] = logged
            last = np.int64(table[step + 1, FIRST_LINK])
            row = _link_at(links, np.int64(table[step, FIRST_LINK]), last, low)
            if row < last and links[row, _END] < high:
                high = waiting[parcel, 1] = links[row, _END]
                if row + 1 < last:
                    prefetch(table, 2 * links[row + 1, _FED])
            else:
                depth -= 1
            if row == last:
                if top > base:
                    _list(routes, count, chain, base, top, -1, high - low)
                    count += 1
                continue
            step, low, high = links[row, _FED], low + links[row, _SHIFT], high + links[row, _SHIFT]
        else:
            step, low, high = root, fed[root], units[root]
            root += 1
            if low == high:
                continue
            base = top = logged = 0
            visited[0], places[sources[step]] = sources[step], 0

        prefetch(links, 3 * np.int64(table[step, FIRST_LINK]))
        node = table[step, TARGET]
        seen = np.int64(places[node])
        is_back = base <= seen <= top and visited[seen] == node
        if is_back and seen < top and elapsed[step] - elapsed[entered[seen + 1]] > within:
            # It came back too late, so all up to the step on which it left went one way.
            _list(routes, count, chain, base, seen + 1, -1, high - low)
            count, base, is_back = count + 1, seen + 1, False
        if is_back:
            _list(routes, count, chain, seen, top, step, high - low)
            count, top = count + 1, seen
        else:
            top += 1
            log[logged, 0], log[logged, 1], log[logged, 2] = top, visited[top], entered[top]
            log[logged, 3] = seen
            visited[top], entered[top], places[node], logged = node, step, top, logged + 1
        waiting[depth, 0], waiting[depth, 1], waiting[depth, 2] = step, low, high
        waiting[depth, 3], waiting[depth, 4], waiting[depth, 5] = base, top, logged
        state[_LOGGED], depth = logged, depth + 1
    state[NEXT_STEP], state[WAITING] = root, depth
    return count
