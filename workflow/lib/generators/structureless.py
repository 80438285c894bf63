"""Random networks that have no modules, on which any method should find none."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from common.arrays import Floats
from cyclemod import InputError, read
from studies.records import Case


def _undirected(matrix: Floats) -> Floats:
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def _hubs(rng: np.random.Generator, size: int) -> Floats:
    reach = 1 + rng.pareto(1.5, size)
    return _undirected(1.0 * (rng.random((size, size)) < 6 * size * _products(reach / reach.sum())))


def _products(values: Floats) -> Floats:
    return np.outer(values, values)


def _log_normal(rng: np.random.Generator, size: int) -> Floats:
    return rng.lognormal(0, 1.5, (size, size)) * _products(rng.lognormal(0, 0.5, size))


def _counts(rng: np.random.Generator, size: int) -> Floats:
    return 1.0 * rng.poisson(20 * _products(rng.lognormal(0, 0.5, size)))


def _weights(family: str, rng: np.random.Generator, nodes: int, degree: float) -> Floats:
    if family in ("directed", "undirected"):
        edges = 1.0 * (rng.random((nodes, nodes)) < degree / nodes)
        return edges if family == "directed" else _undirected(edges)
    others = {"hubs": _hubs, "lognormal": _log_normal, "counts": _counts}
    if family not in others:
        names = ", ".join(["directed", "undirected", *others])
        raise InputError(f"family must be one of {names}; got {family!r}")
    return others[family](rng, nodes)


def structureless(seed: int, family: str, nodes: int, degree: float = 5) -> Case:
    """Its one group is its largest connected component, since separate ones are modules."""
    weights = _weights(family, np.random.default_rng(seed), nodes, degree)
    components = connected_components(weights, directed=False)[1]
    kept = components == np.bincount(components).argmax()
    return Case(read(weights[np.ix_(kept, kept)]), np.zeros((1, kept.sum()), int))
