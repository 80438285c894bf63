"""Entropy production: how far the walk is from reversible."""

from typing import Literal

import numpy as np

from cyclemod.arrays import Floats, Sparse
from cyclemod.cycles.table import Cycles
from cyclemod.errors import InputError


def affinities(forward: Floats, backward: Floats) -> Floats:
    """Return log(forward / backward), which is infinite where nothing flows back."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(forward) - np.log(backward)


def reverse_flow(flow: Sparse) -> Floats:
    """Return F_yx for each stored F_xy."""
    edges = flow.tocoo()
    return flow[edges.col, edges.row]


def entropy_terms(forward: Floats, backward: Floats) -> Floats:
    """Return ½ (a − b) log(a / b) for each pair of opposite flows."""
    return (forward - backward) * affinities(forward, backward) / 2


def entropy_production(cycles: Cycles, form: Literal["edges", "cycles"] = "edges") -> float:
    """Return the largest component's entropy production, in nats per step.

    For rates and flows it is per unit of time. The two forms are

        "edges":   ½ Σ_xy (F_xy − F_yx) log(F_xy / F_yx), from the solved flow;
        "cycles":  ½ Σ_γ (w(γ) − w(γ⁻)) log(w(γ) / w(γ⁻)).

    They are equal on exact weights, and infinite if some edge has no reverse. On a sample the
    cycle form is also infinite if some cycle's reversal was not seen.
    """
    walk = cycles.network.walk
    if form == "edges":
        flow = walk.block(0)
        terms = entropy_terms(flow.data, reverse_flow(flow))
    elif form == "cycles":
        terms = entropy_terms(cycles.weights, cycles.reverse_weights)[cycles.component == 0]
    else:
        raise InputError(f"form must be 'edges' or 'cycles', got {form!r}")
    return float(terms.sum() * walk.unit[0])
