"""Give each node its most probable modules through time, by Viterbi's algorithm.

Its ties in a period follow the planted-partition model, whose likelihood is a modularity (Newman,
Phys. Rev. E 94, 2016). Its chance to move is the share of its module that moves the same way.
"""

from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, Sparse, rows_of, sum_by
from cyclemod._utils.compiling import kernel
from cyclemod.measures.tracking.record import Record

#: The cost in nats of being in a module that no other node is in at the time. It rules that out.
_DESERTED = 1e4


class Allowed(NamedTuple):
    """Marks the moves of the given labels that any node may copy, and those that it may not."""

    shared: Mask
    private: Mask


def most_probable(record: Record, labels: Ints, allowed: Allowed | None = None) -> Ints:
    """Return new labels, judging each node by those of the others. A label of -1 stays."""
    stages, size = labels.shape
    count = int(labels.max()) + 1
    fits, chances = _fits(record, labels, count)
    flows = _flows(labels, count, allowed)
    private = np.zeros(labels.shape, bool) if allowed is None else allowed.private
    unseen = np.log(stages * size) if allowed is None else np.inf
    found, places = labels.copy(), np.full(count, -1, np.int64)
    widest = min(int(np.diff(fits.indptr).max()) + stages, count)
    room = places, np.empty(widest, np.int64), np.zeros((2, widest))
    rows = fits.indptr.astype(np.int64), fits.indices.astype(np.int64), fits.data
    costs = float(unseen), float(np.log(size))
    back = np.empty((stages, widest), np.int32)
    _decode(rows, chances, flows, private, costs, room, back, found)
    return found


def _fits(record: Record, labels: Ints, count: int) -> tuple[Sparse, tuple[Floats, Floats, Floats]]:
    """Return what a node's ties to a module give in each stage, and what chance takes from that.

    A module's loss is the node's `pulls` times the module's share of the others' ties.
    """
    stages, size = labels.shape
    nodes, stage = np.divmod(record.keys, stages)
    totals, spreads = (
        np.bincount(record.keys, part, labels.size) for part in (record.weights, record.variances)
    )
    scales = totals / np.maximum(spreads, FLOOR)
    counts, degrees = record.weights * scales[record.keys], (totals * scales).reshape(size, -1).T
    homes, targets = labels[stage, nodes], labels[stage, record.others]
    ends = np.maximum(degrees.sum(axis=1), FLOOR)
    shares = np.array([sum_by(*row, count) for row in zip(labels, degrees, strict=True)])
    shares /= ends[:, None]
    inside = np.bincount(stage, counts * (homes == targets), stages)
    # One more tie on either side keeps the logarithms finite.
    by_chance = (shares**2).sum(axis=1).clip(1 / size, 1 - 1 / (size + 1))
    within = (inside + 1) / (ends + 2) / by_chance
    between = np.minimum((ends - inside + 1) / (ends + 2) / (1 - by_chance), within)
    gains = counts * np.log(within / between)[stage]
    fits = Sparse((gains, (nodes, stage * count + targets)), shape=(size, stages * count))
    fits.sort_indices()
    pulls = degrees * (within - between)[:, None]
    return fits, (pulls.copy(), (degrees / ends[:, None]).copy(), shares)


def _flows(labels: Ints, count: int, allowed: Allowed | None) -> tuple[Ints, Ints, Floats]:
    """Return the cost of going from each module of each stage to others, as compressed rows.

    While moves are still sought, one that some nodes make is cheaper at every other time too.
    """
    stages = len(labels)
    before, after = labels[:-1], labels[1:]
    is_counted = (before >= 0) & (after >= 0)
    if allowed is not None:
        is_counted &= (before == after) | allowed.shared[1:]
    rows = (np.nonzero(is_counted)[0] + 1) * count + before[is_counted]
    flows = Sparse((np.ones(len(rows)), (rows, after[is_counted])), (stages * count, count))
    if allowed is None:
        moves = is_counted & (before != after)
        usual = Sparse((np.ones(moves.sum()), (before[moves], after[moves])), (count, count))
        flows = Sparse(flows + usual[np.tile(np.arange(count), stages)] / stages)
    costs = np.log(flows.sum(axis=1)[rows_of(flows)] / flows.data)
    return flows.indptr.astype(np.int64), flows.indices.astype(np.int64), costs


@kernel
def _decode(
    fits: tuple[Ints, Ints, Floats],
    chances: tuple[Floats, Floats, Floats],
    flows: tuple[Ints, Ints, Floats],
    private: Mask,
    costs: tuple[float, float],
    room: tuple[Ints, Ints, Floats],
    back: Ints,
    labels: Ints,
) -> None:
    """A node may be in any module that it has a tie to, or that it has been in."""
    (starts, cells, gains), (pulls, own_shares, shares) = fits, chances
    (flow_starts, flow_targets, flow_costs), (unseen, rare) = flows, costs
    places, modules, scores = room
    best, next_best = scores[0], scores[1]
    stages, count = shares.shape
    for node in range(labels.shape[1]):
        width, first, last = 0, stages, -1
        for step in range(-stages, starts[node + 1] - starts[node]):
            module = labels[stages + step, node] if step < 0 else cells[starts[node] + step] % count
            if step < 0 and module >= 0:
                first, last = min(first, stages + step), stages + step
            if module >= 0 and places[module] < 0:
                places[module], modules[width], width = width, module, width + 1
        entry = starts[node]
        for stage in range(first, last + 1):
            leader = 0
            for place in range(width):
                leader = place if best[place] > best[leader] else leader
            for place in range(width):
                next_best[place], back[stage, place] = 0.0, place
                if stage > first:
                    next_best[place] = best[place] - rare
                    if best[leader] - unseen > next_best[place]:
                        next_best[place], back[stage, place] = best[leader] - unseen, leader
            for place in range(width if stage > first else 0):
                row = stage * count + modules[place]
                for flow in range(flow_starts[row], flow_starts[row + 1]):
                    target, score = places[flow_targets[flow]], best[place] - flow_costs[flow]
                    if target >= 0 and score > next_best[target]:
                        next_best[target], back[stage, target] = score, place
            if private[stage, node]:
                place, target = places[labels[stage - 1, node]], places[labels[stage, node]]
                if best[place] - rare > next_best[target]:
                    next_best[target], back[stage, target] = best[place] - rare, place
            for place in range(width):
                is_own = modules[place] == labels[stage, node]
                share = shares[stage, modules[place]] - is_own * own_shares[stage, node]
                is_deserted = share < 1e-12 < own_shares[stage, node] and not is_own
                loss = pulls[stage, node] * share + _DESERTED * is_deserted
                best[place] = next_best[place] - loss
            while entry < starts[node + 1] and cells[entry] // count == stage:
                best[places[cells[entry] % count]] += gains[entry]
                entry += 1
        place = 0
        for other in range(width):
            place = other if best[other] > best[place] else place
            places[modules[other]] = -1
        for stage in range(last, first - 1, -1):
            labels[stage, node], place = modules[place], back[stage, place]
