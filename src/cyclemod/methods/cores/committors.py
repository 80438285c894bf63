"""Affiliations: the probability that the walk 𝒫 from a node reaches each core first."""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Mask,
    Sparse,
    indicator,
    keep_entries,
    rows_of,
    sum_by,
    with_data,
)
from cyclemod._utils.fixed_point import Anderson
from cyclemod._utils.limits import DENSE_NODES
from cyclemod._utils.messages import note, report_progress
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.errors import ConvergenceError
from cyclemod.search.attach import attach
from cyclemod.search.maximize import candidate_modules

#: Iterations after which a solver has failed; each costs a pass over the cycles.
MAX_ITERATIONS = 500
#: Modules up to which a large graph gets all of its affiliations.
ALL_AFFILIATIONS = 16
#: Beyond that, a node keeps those to its nearest core and to this many of its neighbours' modules.
KEPT_NEIGHBOURS = 3
#: Where the iterations stop. Lumping is itself approximate, so more digits would be idle there.
_TOLERANCE, _LUMPED_TOLERANCE = 1e-8, 1e-4
#: Raising the diagonal by this share keeps rounding from making the Laplacian indefinite.
_RIDGE = 1e-14
#: Floors for two shares that are found by subtraction, and so may be mere rounding error.
_LEAST_UNLISTED, _LEAST_LEAVING = 1e-9, 1e-12
#: Iterates kept for extrapolation: few, since each is as large as the result.
_MEMORY = 5


def committors(graph: CommunicationGraph, cores: Ints, threads: int | None = 1) -> Sparse:
    """Return the node-by-core affiliations. A node that can reach no core has an empty row."""
    parts = graph.factored.connected_parts(np.zeros(len(graph), int))
    free = (cores < 0) & (np.bincount(parts, cores >= 0)[parts] > 0)
    boundary = indicator(cores)
    if not free.any():
        return boundary
    if len(graph) > DENSE_NODES and boundary.shape[1] > ALL_AFFILIATIONS:
        note(
            f"With more than {DENSE_NODES:,} nodes and {ALL_AFFILIATIONS} modules, each node keeps "
            f"its affiliations to {KEPT_NEIGHBOURS + 1} nearby modules, so they sum to less than 1."
        )
        return _largest_only(graph, cores, free)
    known = boundary.toarray()
    if len(graph) <= DENSE_NODES:
        solved = _by_cholesky(graph.factored.dense, known, free)
    else:
        solved = _by_conjugate_gradients(graph, known, free, threads)
    solved = np.maximum(solved, 0)
    known[free] = solved / solved.sum(axis=1, keepdims=True)
    return Sparse(known)


def _by_cholesky(matrix: Floats, known: Floats, free: Mask) -> Floats:
    links = matrix.copy()
    np.fill_diagonal(links, 0)
    # Summing the links, rather than taking π − I_xx, loses no digits on sticky nodes.
    laplacian = np.diag(links[free].sum(axis=1)) - links[np.ix_(free, free)]
    laplacian[np.diag_indices_from(laplacian)] *= 1 + _RIDGE
    try:
        return cho_solve(cho_factor(laplacian), links[free] @ known)
    except LinAlgError:
        raise ConvergenceError("the committor solver", 1, np.inf) from None


def _by_conjugate_gradients(
    graph: CommunicationGraph, known: Floats, free: Mask, threads: int | None
) -> Floats:
    """Solve (diag π − I) q = 0 off the cores, for all cores at once, preconditioned by π."""
    pi, mask = graph.pi[:, None], free[:, None]
    solution, residual = np.zeros(known.shape), mask * graph.factored.times(known, threads)
    direction = residual / pi
    size = (residual * direction).sum(axis=0)
    scale = (residual.sum(axis=1) / graph.pi).max()
    for _ in range(MAX_ITERATIONS):
        if (error := np.abs(residual / pi).max()) <= _TOLERANCE * scale:
            return solution[free]
        image = mask * (pi * direction - graph.factored.times(direction, threads))
        step = size / np.maximum((direction * image).sum(axis=0), FLOOR)
        solution += step * direction
        residual = residual - step * image
        previous, size = size, (residual**2 / pi).sum(axis=0)
        direction = residual / pi + size / np.maximum(previous, FLOOR) * direction
    raise ConvergenceError("the committor solver", MAX_ITERATIONS, error)


def _largest_only(graph: CommunicationGraph, cores: Ints, free: Mask) -> Sparse:
    """Solve for a few modules at each node, and lump the rest.

    The probability that is not followed is taken to spread over the cores by their flow, so
    q_i(x) = excess_i(x) + share_i · rest(x), with an excess only for the node's candidates.
    """
    matrix = graph.factored
    nearest = attach(graph.neighbours, cores)
    asked = candidate_modules(graph.neighbours, nearest, KEPT_NEIGHBOURS)
    asked = keep_entries(asked, free[rows_of(asked)] | (asked.indices == cores[rows_of(asked)]))
    node, module, size = rows_of(asked), asked.indices, len(graph)
    share = sum_by(cores, graph.pi)[module] / graph.pi[cores >= 0].sum()
    unlisted = np.maximum(1 - np.bincount(node, share, minlength=size), _LEAST_UNLISTED)
    leaving = np.maximum(graph.pi - matrix.diagonal, _LEAST_LEAVING * graph.pi)[node]

    def improved(values: Floats) -> Floats:
        rest = free * (1 - np.bincount(node, values, minlength=size)) / unlisted
        excess = with_data(asked, values - share * rest[node])
        onward = matrix.masked_product(excess) + share * (graph @ rest)[node]
        return np.where(free[node], (onward - matrix.diagonal[node] * values) / leaving, 1.0)

    values, anderson = np.where(free[node], share, 1.0), Anderson(_MEMORY)
    for iteration in range(MAX_ITERATIONS):
        image = improved(values)
        if (error := np.abs(image - values).max()) < _LUMPED_TOLERANCE:
            return with_data(asked, np.clip(image, 0, 1))
        report_progress(f"Solving for affiliations, round {iteration + 1}")
        values = anderson.step(image, image - values)
    raise ConvergenceError("the committor solver", MAX_ITERATIONS, error)


def stacked_committors(blocks: Floats, cores: Ints) -> Floats:
    """Solve a stack of tiny matrices I, given a row of cores for each. Core k is in column k."""
    identity = np.eye(blocks.shape[1])
    links = blocks * (1 - identity)
    laplacian = identity * links.sum(axis=2, keepdims=True) * (1 + _RIDGE) - links
    is_fixed = ((cores >= 0) | ~links.any(axis=2))[:, :, None]
    known = 1.0 * (cores[:, :, None] == np.arange(len(identity)))
    solved = np.linalg.solve(np.where(is_fixed, identity, laplacian), known)
    solved = np.where(is_fixed, known, solved.clip(0))
    return solved / np.maximum(solved.sum(axis=2, keepdims=True), FLOOR)
