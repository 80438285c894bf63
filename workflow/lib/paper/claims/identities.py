"""The paper's general identities, tested on a small network that has no symmetry to help them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from common.arrays import Floats
from cyclemod import CommunicationGraph, Cycles, decompose, score
from cyclemod.datasets import network_of
from paper.claims.claim import Claim, Place, close
from paper.examples import exact, irregular

#: Room for dense solvers, and the size below which an eigenvalue is zero.
_SOLVED, _ZERO = 1e-10, 1e-9


class Walks(NamedTuple):
    """The library's matrices, all dense."""

    pi: Floats
    mu: Floats
    to_cycle: Floats
    to_node: Floats
    of_nodes: Floats
    of_cycles: Floats

    @classmethod
    def of(cls, cycles: Cycles) -> "Walks":
        graph = CommunicationGraph.of(cycles)
        parts = graph.node_to_cycle(), graph.cycle_to_node(), graph.node_walk(), graph.cycle_walk()
        mu = graph.lengths * graph.weights
        return cls(cycles.network.walk.pi, mu, *(part.toarray() for part in parts))


def _holds(place: Place, claim: str, *differences: Floats) -> Claim:
    worst = max(float(abs(difference).max()) for difference in differences)
    measured = "to within 1e-10" if worst <= _SOLVED else f"off by {worst:.3g}"
    return Claim(place, claim, "yes", measured, worst <= _SOLVED)


def _paths(cycles: Cycles) -> list[list[int]]:
    return [own.tolist() for own in np.split(cycles.nodes, cycles.starts[1:-1])]


def _flow_of(cycles: Cycles) -> Floats:
    flow = np.zeros((len(cycles.network),) * 2)
    for path, weight in zip(_paths(cycles), cycles.weights, strict=True):
        flow[path, np.roll(path, -1)] += weight
    return flow


def _by_taboos(steps: Floats, pi: Floats, path: list[int]) -> float:
    """Each node after the first has a Green's function that avoids the nodes before it."""
    weight = pi[path[0]] * steps[path, np.roll(path, -1)].prod()
    for count, node in enumerate(path[1:], 1):
        free = [other for other in range(len(pi)) if other not in path[:count]]
        green = np.linalg.inv(np.eye(len(free)) - steps[np.ix_(free, free)])
        weight *= green[free.index(node), free.index(node)]
    return float(weight)


def decomposition() -> Iterator[Claim]:
    cycles = exact(network := irregular())
    flow, pi = network.walk.flow.toarray(), network.walk.pi
    yield _holds(
        Place("2.2", "equation 3"),
        "The cycles' weights add up to the flow",
        _flow_of(cycles) - flow,
    )
    formula = [_by_taboos(flow / pi[:, None], pi, path) for path in _paths(cycles)]
    yield _holds(
        Place("2.2", "equation 6"),
        "A weight is π times the steps' chances times taboo Green's functions",
        cycles.weights - formula,
    )


def alternatives() -> Iterator[Claim]:
    network, place = irregular(), Place("3.2", "Remark 4")
    peeled, cycles = decompose(network, method="peeling"), exact(network)
    adds_up = close(_flow_of(peeled), network.walk.flow.toarray(), _SOLVED)
    yield Claim(
        place,
        "Peeling gives cycles that add up to the flow, but not the walk's own",
        "yes",
        f"{len(peeled)} of the walk's {len(cycles)}, which {'do' if adds_up else 'do not'} add up",
        adds_up and len(peeled) < len(cycles),
    )
    size = len(network)
    edges = [np.multiply(path, size) + np.roll(path, -1) for path in _paths(cycles)]
    rank = int(np.linalg.matrix_rank([np.bincount(own, minlength=size**2) for own in edges]))
    bound = network.weights.nnz - size + 1
    stated = f"at most |E| − |V| + 1 = {bound}"
    yield Claim(place, "The dimension of the cycles' flows", stated, str(rank), rank <= bound)


def _nonzero(matrix: Floats) -> tuple[Floats, Floats]:
    values, vectors = np.linalg.eig(matrix)
    order = np.argsort(-values.real)[: np.count_nonzero(abs(values) > _ZERO)]
    return values[order], vectors[:, order]


def lemmas() -> Iterator[Claim]:
    cycles = exact(irregular())
    pi, mu, to_cycle, to_node, of_nodes, of_cycles = Walks.of(cycles)
    on = np.array([np.isin(range(len(pi)), path) for path in _paths(cycles)])
    weights, lengths = cycles.weights, on.sum(axis=1)
    yield _holds(
        Place("2.3", "Lemma 2.4, equations 11 and 12"),
        "𝒫 = ℬ𝒱 and 𝒬 = 𝒱ℬ have the stated entries",
        of_nodes - (on.T * weights / lengths) @ on / pi[:, None],
        of_cycles - (on / pi) @ on.T * weights / lengths[:, None],
    )
    claim = "π is stationary for 𝒫, and μ = |α| w for 𝒬"
    yield _holds(Place("2.3", "Lemma 2.5 (i)"), claim, pi @ of_nodes - pi, mu @ of_cycles - mu)
    links = pi[:, None] * of_nodes, mu[:, None] * of_cycles
    claim = "𝒫 and 𝒬 are reversible, so I and W are symmetric"
    yield _holds(Place("2.3", "Lemma 2.5 (ii), equation 8"), claim, *(own - own.T for own in links))
    (values, vectors), (others, of_others) = _nonzero(of_nodes), _nonzero(of_cycles)
    yield Claim(
        Place("2.3", "Lemma 2.5 (iii)"),
        "𝒫 and 𝒬 have the same eigenvalues, but for 0",
        "yes",
        f"{len(values)} of {len(pi)} and {len(others)} of {len(mu)} are not 0; the second are "
        f"{values[1].real:.6f} and {others[1].real:.6f}",
        close(values, others, _SOLVED),
    )
    down, up = to_node @ vectors, to_cycle @ of_others
    yield _holds(
        Place("2.3", "Lemma 2.5 (iv)"),
        "𝒱 and ℬ carry the eigenvectors of either walk to the other",
        of_cycles @ down - down * values,
        of_nodes @ up - up * others,
    )


def symmetrizing() -> Iterator[Claim]:
    """The symmetric flow is a network too, with the same π."""
    network, groups = irregular(), [{0, 1, 2}, {3, 4}]
    flow = network.walk.flow.toarray()
    both_ways = network_of(
        [(x, y, flow[x, y] + flow[y, x]) for x, y in np.argwhere(flow + flow.T).tolist()]
    )
    before, after = (score(exact(own), groups) for own in (network, both_ways))
    yield Claim(
        Place("3.3", "equations 16 and 17"),
        "Q stays the same when the flow is made symmetric, and Q̄ does not",
        "yes",
        f"Q goes from {before.q:.6f} to {after.q:.6f}, "
        f"and Q̄ from {before.qbar:.6f} to {after.qbar:.6f}",
        close(before.q, after.q, _SOLVED) and not close(before.qbar, after.qbar, _SOLVED),
    )
