"""The compiled passes over labels, which lie in [0, nodes)."""

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.compiling import kernel, subroutine


@subroutine
def _chain(labels: Ints, firsts: Ints, nexts: Ints) -> None:
    """List each module's nodes in rising order: from firsts[label] along `nexts`, until -1."""
    for label in range(len(labels)):
        firsts[label] = -1
    for node in range(len(labels) - 1, -1, -1):
        nexts[node], firsts[labels[node]] = firsts[labels[node]], node


@kernel
def intersect(labels: Ints, other: Ints, scratch: Ints) -> None:
    """Label each node with the first one that shares both its labels."""
    firsts, nexts, met = scratch[0], scratch[1], scratch[2]
    _chain(labels, firsts, nexts)
    for label in range(len(labels)):
        node = firsts[label]
        while node >= 0:
            met[other[node]], node = -1, nexts[node]
        node = firsts[label]
        while node >= 0:
            if met[other[node]] < 0:
                met[other[node]] = node
            labels[node], node = met[other[node]], nexts[node]


@kernel
def best_matches(labels: Ints, other: Ints, scratch: Ints, into: tuple[Ints, Floats]) -> None:
    """Find each module's best match in `other`, and their Jaccard index. `scratch` must be 0."""
    firsts, nexts, shared, sizes = scratch[0], scratch[1], scratch[2], scratch[3]
    partners, overlaps = into
    _chain(labels, firsts, nexts)
    for label in other:
        sizes[label] += 1
    for label in range(len(labels)):
        node, size = firsts[label], 0
        while node >= 0:
            shared[other[node]] += 1
            node, size = nexts[node], size + 1
        node = firsts[label]
        while node >= 0:
            rival = other[node]
            overlap = shared[rival] / (size + sizes[rival] - shared[rival])
            if overlap > overlaps[label]:
                partners[label], overlaps[label] = rival, overlap
            shared[rival], node = 0, nexts[node]


@kernel
def sum_modules(
    labels: Ints, inside: Floats, strength: Floats, shares: Floats, sums: Floats
) -> None:
    """Add up these three, then each node's odds, and those times its share."""
    for node in range(len(labels)):
        row, odds = sums[labels[node]], shares[node] / (1 - shares[node])
        row[0] += inside[node]
        row[1] += strength[node]
        row[2] += shares[node]
        row[3] += odds
        row[4] += odds * shares[node]
