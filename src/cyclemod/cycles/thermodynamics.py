"""Affinities and entropy terms, of edges and of cycles."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, rows_of
from cyclemod.cycles.sums import edge_positions


def log_ratio(forward: Floats, backward: Floats) -> Floats:
    """Return log(forward / backward), which is infinite where nothing flows back."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(forward) - np.log(backward)


def reverse_values(matrix: Sparse) -> Floats:
    """Return M_yx for each stored M_xy."""
    return matrix[matrix.indices, rows_of(matrix)]


def entropy_terms(forward: Floats, backward: Floats) -> Floats:
    """Return ½ (a − b) log(a / b) for each pair of opposite flows."""
    return (forward - backward) * log_ratio(forward, backward) / 2


def cycle_affinities(weights: Sparse, starts: Ints, nodes: Ints) -> Floats:
    """Return log Π K_xy / K_yx along each cycle. For the walk's cycles it is log(w(γ) / w(γ⁻))."""
    if len(starts) == 1:
        return np.empty(0)
    edges = edge_positions(weights, starts, nodes)
    backward = weights[weights.indices[edges], nodes]
    terms = log_ratio(weights.data[edges], backward)
    sums = np.add.reduceat(terms, starts[:-1])
    sizes = np.add.reduceat(abs(np.nan_to_num(terms, posinf=0)), starts[:-1])
    return np.where(abs(sums) > 1e-14 * sizes, sums, 0.0)  # Detailed balance gives exactly 0.
