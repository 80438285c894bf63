"""Random networks with the degrees of a given one."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, rows_of
from cyclemod._utils.compiling import kernel
from cyclemod.cycles.network import Network

#: After so many attempts for each edge, hardly any that can move is still in its place.
_SWAPS_PER_EDGE = 10


@kernel
def _find(rows: Ints, targets: Ints, source: int, target: int) -> int:
    for edge in range(rows[source], rows[source + 1]):
        if targets[edge] == target:
            return edge
    return -1


@kernel
def _swap(
    rows: Ints, sources: Ints, targets: Ints, firsts: Ints, seconds: Ints, mutual: bool
) -> None:
    """Turn a → b, c → d into a → d, c → b, unless one of the new pairs is already joined."""
    for attempt in range(len(firsts)):
        one, other = firsts[attempt], seconds[attempt]
        a, b, c, d = sources[one], targets[one], sources[other], targets[other]
        if a == d or c == b or _find(rows, targets, a, d) >= 0 or _find(rows, targets, c, b) >= 0:
            continue
        if _find(rows, targets, d, a) >= 0 or _find(rows, targets, b, c) >= 0:
            continue
        if mutual:
            targets[_find(rows, targets, b, a)], targets[_find(rows, targets, d, c)] = c, a
        targets[one], targets[other] = d, b


def _kinds(weights: Sparse) -> Ints:
    """Return 0 for each self-loop, 1 for a one-way edge and 2 for an edge with a reverse."""
    sources = rows_of(weights)
    return (1 + (weights[weights.indices, sources] > 0)) * (sources != weights.indices)


def rewired(network: Network, rng: np.random.Generator) -> Network:
    """Keep each node's self-loop and its numbers of outgoing, incoming and mutual edges.

    Keeping the mutual ones matters: else any undirected graph would beat its null. The weights
    are dealt out afresh among edges of their own kind, and a mutual pair's stay together.
    """
    weights = network.weights
    rows, sources = weights.indptr.astype(np.int64), rows_of(weights).astype(np.int64)
    targets, kinds = weights.indices.astype(np.int64), _kinds(weights)
    one_way, mutual = np.flatnonzero(kinds == 1), np.flatnonzero(kinds == 2)
    for _ in range(_SWAPS_PER_EDGE):
        for edges in (one_way, mutual):
            firsts, seconds = rng.choice(edges, (2, len(edges)))
            _swap(rows, sources, targets, firsts, seconds, edges is mutual)

    values = weights.data.copy()
    values[one_way] = rng.permutation(values[one_way])
    before, after = (_pairs(mutual, sources, ends) for ends in (weights.indices, targets))
    values[after] = weights.data[rng.permuted(rng.permutation(before), axis=1)]
    return replace(network, weights=Sparse((values, (sources, targets)), shape=weights.shape))


def _pairs(edges: Ints, sources: Ints, targets: Ints) -> Ints:
    """Return a row for each two edges that are each other's reverse."""
    low, high = np.sort([sources[edges], targets[edges]], axis=0)
    return edges[np.lexsort((high, low))].reshape(-1, 2)
