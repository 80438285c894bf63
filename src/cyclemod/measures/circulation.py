"""Split edge weights into what circulates and what passes one way.

A node that sends more than it receives has a surplus. Carrying every surplus to a node with a
deficit uses up some of the weight. What is left is balanced at every node, so it is a sum of
cycles. The largest such sum would take a linear program. Heading for the nearest deficit takes
linear time, and leaves most of it.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    csr_arrays,
    group_by,
    keep_entries,
    rows_of,
)
from cyclemod._utils.compiling import kernel

#: A surplus below this share of its component's mean weight is rounding error.
_NEGLIGIBLE = 1e-9
#: The limit on rounds keeps the time linear; what is still on its way then counts as circulating.
#: It spares a small component until that has had this many visits to edges.
_ROUNDS, _LEAST_VISITS = 30, 10**6


def circulating(weights: Sparse) -> Floats:
    """Return the weight that each node sends along cycles, with no edge above its own weight.

    >>> circulating(Sparse([[0.0, 3.0, 5.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]]))
    array([1., 1., 0.])
    """
    count, strong = connected_components(weights, connection="strong")
    cyclic = keep_entries(weights, strong[rows_of(weights)] == strong[weights.indices])
    surplus = cyclic.sum(axis=1) - cyclic.sum(axis=0)
    starts, targets, left = csr_arrays(cyclic)
    starts, targets, left = starts.astype(np.int64), targets.astype(np.int32), left.copy()
    incoming = Sparse((np.arange(len(left)), targets, starts), shape=weights.shape).tocsc()
    entering = incoming.indptr.astype(np.int64), incoming.indices.astype(np.int32), incoming.data
    borders, members = group_by(strong, count)
    sources = rows_of(cyclic)
    edges = np.bincount(strong[sources], minlength=count).clip(1)
    negligible = _NEGLIGIBLE * np.bincount(strong[sources], left, count) / edges
    rounds = np.maximum(_ROUNDS, _LEAST_VISITS // edges)
    room = np.empty((2, len(surplus)), np.int32)
    _carry(starts, targets, left, entering, surplus, borders, members, negligible, rounds, room)
    return np.bincount(sources, left, len(strong))


@kernel
def _carry(
    starts: Ints,
    targets: Ints,
    left: Floats,
    entering: tuple[Ints, Ints, Ints],
    surplus: Floats,
    borders: Ints,
    members: Ints,
    negligible: Floats,
    rounds: Ints,
    room: Ints,
) -> None:
    """In each component, move surplus toward the nearest deficit, and take it off `left`."""
    entry_starts, sources, entry_edges = entering
    distance, queue = room[0], room[1]
    for component in range(len(rounds)):
        for _ in range(rounds[component]):
            found, waiting = 0, 0
            for place in range(borders[component], borders[component + 1]):
                node = members[place]
                distance[node] = -1
                if surplus[node] < -negligible[component]:
                    distance[node] = 0
                    queue[found] = node
                    found += 1
                elif surplus[node] > negligible[component]:
                    waiting += 1
            if not (found and waiting):
                break

            # Search backwards from the deficits, until every surplus is reached.
            searched, deficits = 0, found
            while waiting and searched < found:
                node = queue[searched]
                searched += 1
                for entry in range(entry_starts[node], entry_starts[node + 1]):
                    source = sources[entry]
                    if distance[source] < 0 and left[entry_edges[entry]] > 0:
                        distance[source] = distance[node] + 1
                        queue[found] = source
                        found += 1
                        waiting -= surplus[source] > negligible[component]

            # The farthest go first, so a surplus can travel all the way in one round.
            carried = 0.0
            for place in range(found - 1, deficits - 1, -1):
                node = queue[place]
                for edge in range(starts[node], starts[node + 1]):
                    if surplus[node] <= 0:
                        break
                    if distance[targets[edge]] == distance[node] - 1:
                        moved = surplus[node] if surplus[node] < left[edge] else left[edge]
                        left[edge] -= moved
                        surplus[node] -= moved
                        surplus[targets[edge]] += moved
                        carried += moved
            if carried == 0:
                break
