"""The stationary law of an irreducible chain, to high relative precision in every entry.

A small residual proves little on a stiff chain, where misplaced mass barely moves. So each
iteration runs from two unrelated starts, and ends only when the two agree.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    contract,
    indicator,
    row_argmax,
    rows_of,
    with_data,
    without_diagonal,
)
from cyclemod._utils.compiling import kernel, prefetch
from cyclemod._utils.fixed_point import anderson
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.errors import ConvergenceError
from cyclemod.walk.elimination import TINY, dense_stationary, reduce_sparse

TOLERANCE = 1e-11
MAX_MULTILEVEL_CYCLES = 600
_SMALL = 300


def stationary_law(rates: Sparse) -> Floats:
    """Return π with π_y Σ_z r_yz = Σ_x π_x r_xy. Transition probabilities serve as rates."""
    if rates.shape[0] <= _SMALL:
        return _by_dense_elimination(rates)
    rates = without_diagonal(rates)
    if (pi := _by_sweeps(rates)) is not None:
        return pi
    core, rounds = reduce_sparse(rates, _SMALL)
    pi = _by_dense_elimination(core) if core.shape[0] <= 2 * DENSE_NODES else _by_multilevel(core)
    for reduction in reversed(rounds):
        pi = reduction.expand(pi)
    return pi


def _by_dense_elimination(rates: Sparse) -> Floats:
    return np.maximum(dense_stationary(rates.toarray()), TINY)


@kernel
def _sweep(
    starts: Ints, sources: Ints, inflows: Floats, exits: Floats, pair: Floats, sweeps: int
) -> None:
    """Run Gauss–Seidel sweeps on both columns of `pair`, damped so that periods die out."""
    for _ in range(sweeps):
        for node in range(len(exits)):
            first = second = 0.0
            for entry in range(starts[node], starts[node + 1]):
                prefetch(pair, 2 * sources[min(entry + 32, len(sources) - 1)])
                source = np.uint32(sources[entry])
                first += inflows[entry] * pair[source, 0]
                second += inflows[entry] * pair[source, 1]
            pair[node, 0] = 0.05 * pair[node, 0] + 0.95 * first / exits[node]
            pair[node, 1] = 0.05 * pair[node, 1] + 0.95 * second / exits[node]


class _Smoother:
    """Sweeps that balance each node against its neighbours."""

    def __init__(self, rates: Sparse) -> None:
        self.incoming = Sparse(rates.T)
        self.exits = np.maximum(rates.sum(axis=1), TINY)

    def __call__(self, pair: Floats, sweeps: int) -> Floats:
        pair, incoming = np.array(pair, order="C"), self.incoming
        _sweep(incoming.indptr, incoming.indices, incoming.data, self.exits, pair, sweeps)
        return np.maximum(pair / pair.sum(axis=0), TINY)


def _two_starts(size: int) -> Floats:
    return np.column_stack([np.ones(size), np.random.default_rng(0).exponential(size=size)])


def _disagreement(pair: Floats) -> float:
    return float(np.abs(pair[:, 0] / pair[:, 1] - 1).max())


def _by_sweeps(rates: Sparse) -> Floats | None:
    """Solve a chain that mixes fast. Return None as soon as it proves slow."""
    smooth, pair, previous = _Smoother(rates), _two_starts(rates.shape[0]), np.inf
    while True:
        pair = smooth(pair, 8)
        if (error := _disagreement(pair)) < TOLERANCE:
            return pair[:, 0].copy()
        if not error < 0.6 * previous:
            return None
        previous = error


def _aggregates(flow: Sparse) -> Ints:
    """Join each node to its strongest neighbour, so that no group spans a weak link."""
    return connected_components(indicator(row_argmax(flow + flow.T), flow.shape[0]))[1]


class _Level:
    """One level of multilevel aggregation (Horton and Leutenegger, SIGMETRICS 1994).

    The next level solves for factors on `pi`, so its rates are this level's flows.
    """

    def __init__(self, rates: Sparse, pi: Floats) -> None:
        flow = with_data(rates, rates.data * pi[rows_of(rates)])
        self.groups = _aggregates(flow)
        coarse = without_diagonal(contract(flow, self.groups))
        size = coarse.shape[0]
        self.coarser = _Level(coarse, np.ones(size)) if size > _SMALL else None


def _correct(rates: Sparse, pi: Floats, level: _Level | None) -> Floats:
    """Improve `pi` by one V-cycle."""
    if level is None:
        return _by_dense_elimination(rates)
    smooth = _Smoother(rates)
    pi = smooth(np.column_stack([pi, pi]), 4)[:, 0]
    flow = with_data(rates, rates.data * pi[rows_of(rates)])
    coarse = without_diagonal(contract(flow, level.groups))
    pi = pi * _correct(coarse, np.ones(coarse.shape[0]), level.coarser)[level.groups]
    return smooth(np.column_stack([pi, pi]), 4)[:, 0]


def _accelerated(rates: Sparse, pi: Floats) -> Floats:
    """Repeat V-cycles to a fixed point, with Anderson's extrapolation on log π."""
    for _ in range(3):  # The groups follow the flow, so they settle as π does.
        level = _Level(rates, pi)
        pi = _correct(rates, pi, level)
    point = np.log(pi)
    images: list[Floats] = []
    changes: list[Floats] = []
    for _ in range(MAX_MULTILEVEL_CYCLES):
        image = np.log(_correct(rates, np.exp(point - point.max()), level))
        change = image - point - np.mean(image - point)
        if np.abs(change).max() < TOLERANCE / 10:
            return np.exp(image)
        images, changes = [*images[-15:], image], [*changes[-15:], change]
        point = anderson(images, changes) if np.abs(change).max() < 0.3 else image
    raise ConvergenceError("the stationary law", MAX_MULTILEVEL_CYCLES, np.abs(change).max())


def _by_multilevel(rates: Sparse) -> Floats:
    starts = _Smoother(rates)(_two_starts(rates.shape[0]), 16)
    pair = np.column_stack([_accelerated(rates, start) for start in starts.T])
    if not (error := _disagreement(pair)) < 500 * TOLERANCE:
        raise ConvergenceError("the stationary law", MAX_MULTILEVEL_CYCLES, error)
    return pair[:, 0].copy()
