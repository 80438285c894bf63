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
    csr_arrays,
    indicator,
    row_argmax,
    rows_of,
    with_data,
    without_diagonal,
)
from cyclemod._utils.compiling import kernel, prefetch
from cyclemod._utils.fixed_point import Anderson
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.walk.elimination import TINY, dense_stationary, reduce_sparse
from cyclemod.errors import ConvergenceError

#: The relative difference at which two starts agree; it is far below any sampling error.
TOLERANCE = 1e-11
#: V-cycles converge slowly on stiff chains, so their two results may differ by more.
_MULTILEVEL_TOLERANCE = 500 * TOLERANCE
#: V-cycles after which a chain that has not settled is an error rather than a long wait.
MAX_MULTILEVEL_CYCLES = 600
#: States up to which dense elimination, of cubic cost, takes only milliseconds.
SMALL = 300
#: Sweeps between two checks, and the share of the error that they may leave on a fast chain.
_SWEEPS, _FAST_DECAY = 8, 0.6
#: The shares of the old and the new value in a sweep. Keeping some old makes periods die out.
_OLD, _NEW = 0.05, 0.95
#: Sweeps on either side of a coarse correction, which cannot see errors inside a group.
_SMOOTHING = 4
#: V-cycles that regroup the nodes. The groups follow the flow, so they settle as π does.
_REGROUPINGS = 3
#: Extrapolation uses this many V-cycles, once log π changes so little that they are near linear.
_MEMORY, _NEAR_LINEAR = 16, 0.3
#: Entries by which a prefetch runs ahead, so that the memory arrives in time.
_AHEAD = 32


def stationary_law(rates: Sparse) -> tuple[Floats, str | None]:
    """Return π with π_y Σ_z r_yz = Σ_x π_x r_xy, and the solver that took over from sweeps, if any.

    Transition probabilities serve as rates.
    """
    if rates.shape[0] <= SMALL:
        return _by_dense_elimination(rates), None
    rates = without_diagonal(rates)
    if (pi := _by_sweeps(rates)) is not None:
        return pi, None
    core, rounds = reduce_sparse(rates, SMALL)
    if core.shape[0] <= 2 * DENSE_NODES:
        pi, solver = _by_dense_elimination(core), "elimination"
    else:
        pi, solver = _by_multilevel(core), "multilevel aggregation"
    for reduction in reversed(rounds):
        pi = reduction.expand(pi)
    return pi, solver


def _by_dense_elimination(rates: Sparse) -> Floats:
    return dense_stationary(rates.toarray()[None])[0]


@kernel
def _sweep(
    starts: Ints, sources: Ints, inflows: Floats, exits: Floats, pair: Floats, sweeps: int
) -> None:
    """Run damped Gauss–Seidel sweeps on both columns of `pair`."""
    for _ in range(sweeps):
        for node in range(len(exits)):
            first = second = 0.0
            for entry in range(starts[node], starts[node + 1]):
                prefetch(pair, 2 * sources[entry + _AHEAD if entry + _AHEAD < len(sources) else 0])
                source = np.uint32(sources[entry])
                first += inflows[entry] * pair[source, 0]
                second += inflows[entry] * pair[source, 1]
            pair[node, 0] = _OLD * pair[node, 0] + _NEW * first / exits[node]
            pair[node, 1] = _OLD * pair[node, 1] + _NEW * second / exits[node]


class _Smoother:
    """Sweeps that balance each node against its neighbours."""

    def __init__(self, rates: Sparse) -> None:
        self.incoming = Sparse(rates.T)
        self.exits = np.maximum(rates.sum(axis=1), TINY)

    def __call__(self, pair: Floats, sweeps: int) -> Floats:
        pair = np.array(pair, order="C")
        _sweep(*csr_arrays(self.incoming), self.exits, pair, sweeps)
        return np.maximum(pair / pair.sum(axis=0), TINY)


def _two_starts(size: int) -> Floats:
    return np.column_stack([np.ones(size), np.random.default_rng(0).exponential(size=size)])


def _disagreement(pair: Floats) -> float:
    return float(np.abs(pair[:, 0] / pair[:, 1] - 1).max())


def _by_sweeps(rates: Sparse) -> Floats | None:
    """Solve a chain that mixes fast. Return None as soon as it proves slow."""
    smooth, pair, previous = _Smoother(rates), _two_starts(rates.shape[0]), np.inf
    while True:
        pair = smooth(pair, _SWEEPS)
        if (error := _disagreement(pair)) < TOLERANCE:
            return pair[:, 0].copy()
        if not error < _FAST_DECAY * previous:
            return None
        previous = error


def _flow(rates: Sparse, pi: Floats) -> Sparse:
    return with_data(rates, rates.data * pi[rows_of(rates)])


def _levels(rates: Sparse, pi: Floats) -> list[Ints]:
    """Return the groups of each level of aggregation (Horton and Leutenegger, SIGMETRICS 1994).

    The next level solves for factors on `pi`, so its rates are this level's flows.
    """
    flow, levels = _flow(rates, pi), []
    while (size := flow.shape[0]) > SMALL:
        # Each node joins its strongest neighbour, so that no group spans a weak link.
        levels.append(connected_components(indicator(row_argmax(flow + flow.T), size))[1])
        flow = without_diagonal(contract(flow, levels[-1]))
    return levels


def _correct(rates: Sparse, pi: Floats, levels: list[Ints]) -> Floats:
    """Improve `pi` by one V-cycle."""
    if not levels:
        return _by_dense_elimination(rates)
    smooth, groups = _Smoother(rates), levels[0]
    pi = smooth(np.column_stack([pi, pi]), _SMOOTHING)[:, 0]
    coarse = without_diagonal(contract(_flow(rates, pi), groups))
    pi = pi * _correct(coarse, np.ones(coarse.shape[0]), levels[1:])[groups]
    return smooth(np.column_stack([pi, pi]), _SMOOTHING)[:, 0]


def _accelerated(rates: Sparse, pi: Floats) -> Floats:
    """Repeat V-cycles to a fixed point, with Anderson's extrapolation on log π."""
    for _ in range(_REGROUPINGS):
        levels = _levels(rates, pi)
        pi = _correct(rates, pi, levels)
    point, anderson = np.log(pi), Anderson(_MEMORY)
    for _ in range(MAX_MULTILEVEL_CYCLES):
        image = np.log(_correct(rates, np.exp(point - point.max()), levels))
        change = image - point - np.mean(image - point)
        if (error := np.abs(change).max()) < TOLERANCE / 10:
            return np.exp(image)
        point = anderson.step(image, change, extrapolate=error < _NEAR_LINEAR)
    raise ConvergenceError("the stationary law", MAX_MULTILEVEL_CYCLES, error)


def _by_multilevel(rates: Sparse) -> Floats:
    starts = _Smoother(rates)(_two_starts(rates.shape[0]), 2 * _SWEEPS)
    pair = np.column_stack([_accelerated(rates, start) for start in starts.T])
    if not (error := _disagreement(pair)) < _MULTILEVEL_TOLERANCE:
        raise ConvergenceError("the stationary law", MAX_MULTILEVEL_CYCLES, error)
    return pair[:, 0].copy()
