"""Networks with a known answer: the paper's examples, and planted groups."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod.cycles.network import Network, from_edges
from cyclemod.errors import InputError

Edge = tuple[Hashable, Hashable, float]


def network_of(edges: Iterable[Edge]) -> Network:
    """The network of these edges, each a source, a target and a weight."""
    sources, targets, weights = zip(*edges, strict=True)
    numbers = {name: k for k, name in enumerate(dict.fromkeys(sources + targets))}
    ends = ([numbers[name] for name in names] for names in (sources, targets))
    return from_edges(list(numbers), next(ends), next(ends), weights)


def _ring(nodes: Sequence[Hashable]) -> list[Edge]:
    return [(node, nodes[(k + 1) % len(nodes)], 1.0) for k, node in enumerate(nodes)]


def barbell(n: int, epsilon: float) -> Network:
    """Two directed rings l0 … and r0 … of n nodes each, with l0 ↔ r0 of weight ε."""
    left, right = ([f"{side}{k}" for k in range(n)] for side in "lr")
    return network_of([*_ring(left), *_ring(right), ("l0", "r0", epsilon), ("r0", "l0", epsilon)])


def ring_chain(sizes: Iterable[int], epsilon: float) -> Network:
    """Directed rings of these sizes in a row, each joined to the next both ways with weight ε."""
    rings = [[f"{ring}.{k}" for k in range(size)] for ring, size in enumerate(sizes)]
    edges = [edge for ring in rings for edge in _ring(ring)]
    for left, right in pairwise(rings):
        edges += [(left[1], right[0], epsilon), (right[0], left[1], epsilon)]
    return network_of(edges)


def wheel_switch(n: int, p: float) -> Network:
    """Two opposite rings o0 … and i0 …; at two places the walk switches with probability p."""
    if n < 4 or n % 2 or not 0 < p < 1:
        raise InputError(f"the wheel needs an even n ≥ 4 and 0 < p < 1, got n={n} and p={p}")
    switches = (0, n // 2)
    edges: list[Edge] = []
    for k in range(n):
        edges.append((f"o{k}", f"o{(k + 1) % n}", 1 - p if k - 1 in switches else 1))
        edges.append((f"i{k}", f"i{(k - 1) % n}", 1 - p if k in switches else 1))
    for a in switches:
        edges += [(f"o{a + 1}", f"i{a + 1}", p), (f"i{a}", f"o{a}", p)]
    return network_of(edges)


def false_module(size: int) -> Network:
    """Groups a… and b… with all edges both ways, and a group c… with all edges pointing forward.

    Flow runs a → c → b → a, so a node of c is reached again only through both other groups.
    """
    a, b, c = ([f"{group}{k}" for k in range(size)] for group in "abc")
    edges: list[Edge] = [(x, y, 1) for group in (a, b) for x in group for y in group if x != y]
    edges += [(x, y, 1) for k, x in enumerate(c) for y in c[k + 1 :]]
    edges += [(x, y, 1) for x in a[:2] for y in c[:2]] + [(x, y, 1) for x in c[-2:] for y in b[:2]]
    return network_of([*edges, (b[-1], a[-1], 1), (b[-2], a[-2], 1), (a[-1], b[-1], 1)])


def two_cycles() -> Network:
    """A cycle of length 4 and one of length 2 that share the node x1."""
    return network_of([*_ring(["x1", "x2", "x3", "x4"]), *_ring(["x1", "x5"])])


def planted(
    nodes: int, *, group_size: int = 100, degree: int = 10, mixing: float = 0.2, seed: int = 0
) -> tuple[Network, Ints]:
    """Return a network and its groups. A share `mixing` of each node's edges leave its group.

    The groups are scattered over the node numbers, so that order cannot give them away.
    """
    if nodes % group_size or nodes < 2 * group_size:
        raise InputError(f"{nodes} nodes do not make two or more groups of {group_size}")
    rng = np.random.default_rng(seed)
    sources = np.repeat(np.arange(nodes), degree)
    first = sources - sources % group_size
    inside = first + (sources + rng.integers(1, group_size, len(sources))) % group_size
    outside = (first + rng.integers(group_size, nodes, len(sources))) % nodes
    targets = np.where(rng.random(len(sources)) < mixing, outside, inside)
    name = rng.permutation(nodes)
    network = from_edges(range(nodes), name[sources], name[targets], np.ones(len(sources)))
    return network, np.argsort(name) // group_size
