"""Entropy production: how far the walk is from reversible, and where."""

from typing import Literal

import numpy as np

from cyclemod._utils.arrays import Floats, look_up, rows_of
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles, log_ratio
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_flow import NetworkWithFlow
from cyclemod.errors import check_choice


def _terms(forward: Floats, backward: Floats) -> Floats:
    """Return ½ (a − b) log(a / b) for each pair of opposite flows."""
    return (forward - backward) * log_ratio(forward, backward) / 2


@kept_on_owner
def entropy_by_node(network: Network) -> Floats:
    """Return each node's part of the edge form: two neighbours share their edges' part equally."""
    flow = network.walk.flow
    ends = sources, targets = rows_of(flow), flow.indices
    terms = _terms(flow.data, flow[targets, sources]) / 2
    if isinstance(network, NetworkWithFlow):  # A cycle's affinity comes from the observed weights.
        ratios = log_ratio(network.weights[sources, targets], network.weights[targets, sources])
        terms = (flow.data - flow[targets, sources]) * ratios / 4
    parts = sum(np.bincount(nodes, terms, minlength=len(network)) for nodes in ends)
    return parts * look_up(network.walk.unit, network.components.labels, 0)


@contained()
def entropy_production(cycles: Cycles, form: Literal["edges", "cycles"] = "edges") -> float:
    """Return the largest component's entropy production, in nats per step.

    Parameters
    ----------
    cycles
        From `decompose` or `load_cycles`.
    form
        "edges" is ½ Σ_xy (F_xy − F_yx) log(F_xy / F_yx), from the solved flow. "cycles" is
        ½ Σ_γ (w(γ) − w(γ⁻)) log(w(γ) / w(γ⁻)). They are equal on exact weights.

    Returns
    -------
    float
        Per unit of time for rates and flows. It is infinite if some edge has no reverse, and in
        the cycle form also if a sample did not see some cycle's reversal.

    Raises
    ------
    InputError
        If `form` is neither of the two.

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.

    Examples
    --------
    >>> from cyclemod import decompose
    >>> ring = [(k, (k + 1) % 3, 2) for k in range(3)] + [(k, (k - 1) % 3, 1) for k in range(3)]
    >>> round(entropy_production(decompose(ring, method="exact")), 3)  # log(2) / 3
    0.231
    """
    check_choice("form", form, ("edges", "cycles"))
    network = cycles.network
    if form == "edges":
        return float(entropy_by_node(network)[network.components.members(0)].sum())
    terms = _terms(cycles.weights, cycles.reverse_weights)[cycles.component == 0]
    return float(terms.sum() * network.walk.unit[0])
