"""Entropy production: how far the walk is from reversible, and where."""

from typing import Literal

import numpy as np

from cyclemod._utils.arrays import Floats, rows_of
from cyclemod._utils.caching import kept_on_owner
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.thermodynamics import entropy_terms, reverse_values
from cyclemod.errors import check_choice
from cyclemod.network import Network


@kept_on_owner
def entropy_by_node(network: Network) -> Floats:
    """Return each node's part of the edge form: two neighbours share their edges' part equally."""
    walk = network.walk
    terms = entropy_terms(walk.flow.data, reverse_values(walk.flow)) / 2
    ends = (rows_of(walk.flow), walk.flow.indices)
    parts = sum(np.bincount(nodes, terms, minlength=len(network)) for nodes in ends)
    return parts * np.append(walk.unit, 0)[network.components.labels]


def entropy_production(cycles: Cycles, form: Literal["edges", "cycles"] = "edges") -> float:
    """Return the largest component's entropy production, in nats per step.

    For rates and flows it is per unit of time. The two forms are

        "edges":   ½ Σ_xy (F_xy − F_yx) log(F_xy / F_yx), from the solved flow;
        "cycles":  ½ Σ_γ (w(γ) − w(γ⁻)) log(w(γ) / w(γ⁻)).

    They are equal on exact weights, and infinite if some edge has no reverse. On a sample the
    cycle form is also infinite if some cycle's reversal was not seen.
    """
    check_choice("form", form, ("edges", "cycles"))
    network = cycles.network
    if form == "edges":
        return float(entropy_by_node(network)[network.components.members(0)].sum())
    terms = entropy_terms(cycles.weights, cycles.reverse_weights)[cycles.component == 0]
    return float(terms.sum() * network.walk.unit[0])
