"""Random networks that have no modules, on which any method should find none."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cyclemod._utils.arrays import Floats

Draw = Callable[[np.random.Generator, int], Floats]


def _undirected(matrix: Floats) -> Floats:
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def _sparse(rng: np.random.Generator, size: int, degree: float, *, is_directed: bool) -> Floats:
    edges = 1.0 * (rng.random((size, size)) < degree / size)
    return edges if is_directed else _undirected(edges)


def _hubs(rng: np.random.Generator, size: int) -> Floats:
    reach = 1 + rng.pareto(1.5, size)
    return _undirected(1.0 * (rng.random((size, size)) < 6 * size * _products(reach / reach.sum())))


def _products(values: Floats) -> Floats:
    return np.outer(values, values)


def _log_normal(rng: np.random.Generator, size: int) -> Floats:
    return rng.lognormal(0, 1.5, (size, size)) * _products(rng.lognormal(0, 0.5, size))


def _counts(rng: np.random.Generator, size: int) -> Floats:
    return 1.0 * rng.poisson(20 * _products(rng.lognormal(0, 0.5, size)))


#: Each gives the weights between so many nodes.
STRUCTURELESS: dict[str, Draw] = {
    "undirected, degree 2": partial(_sparse, degree=2, is_directed=False),
    "undirected, degree 6": partial(_sparse, degree=6, is_directed=False),
    "directed, degree 1.5": partial(_sparse, degree=1.5, is_directed=True),
    "directed, degree 5": partial(_sparse, degree=5, is_directed=True),
    "hubs": _hubs,
    "dense, log-normal weights": _log_normal,
    "dense, Poisson counts": _counts,
}
