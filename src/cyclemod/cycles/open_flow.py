"""The observed weights as a steady flow, by an outside node that takes up each imbalance."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from scipy.sparse import block_array

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Sparse,
    look_up,
    rows_of,
    with_data,
    without_diagonal,
)
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.walk.steady import Walk
from cyclemod.errors import InputError

#: An imbalance below this share of a node's weight is rounding error, as in 0.1 + 0.2 − 0.3.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False, repr=False)
class NetworkWithFlow(Network):
    """A network whose steady flow is given, so that its walk needs no solve."""

    #: In the unit of the weights, on every edge inside a strong component and on no other.
    steady: Sparse = field(kw_only=True)

    @cached_property
    def walk(self) -> Walk:
        components, steady = self.components, self.steady
        if not len(components):
            return super().walk  # It names the cause.
        through = steady.sum(axis=1)
        unit = components.total(through)
        own_unit = look_up(unit, components.labels, 1)
        flow = with_data(steady, np.maximum(steady.data / own_unit[rows_of(steady)], FLOOR))
        is_ring = components.total(np.diff(steady.indptr)) == components.sizes
        return Walk(components, through / own_unit, flow, unit, is_ring)


def with_flow(network: Network, steady: Sparse) -> NetworkWithFlow:
    """Return the same network, with this flow in place of its walk's."""
    return NetworkWithFlow(**_own_fields(network), steady=steady)


def without_flow(network: Network) -> Network:
    """Return the network with its own walk again, in case it comes from an open result."""
    return Network(**_own_fields(network)) if isinstance(network, NetworkWithFlow) else network


def _own_fields(network: Network) -> dict[str, Any]:
    return {declared.name: getattr(network, declared.name) for declared in fields(Network)}


def with_outside(network: Network) -> NetworkWithFlow:
    """Return the network with one more node, the last, so that every node is balanced.

    Its nodes are named by their positions, so no name of the user's can clash with the outside.
    """
    if network.kind == "rates":
        raise InputError("--open does not apply to --rates: a rate is not an amount that flowed")
    weights = network.weights
    if not weights.nnz:
        raise InputError("the network has no edge, so there is no weight for --open to split")
    if weights.max() > np.finfo(float).max / (4 * weights.nnz):
        raise InputError("the weights are too large for --open to add up; use a larger unit")
    moving = without_diagonal(weights)
    received, sent = moving.sum(axis=0), moving.sum(axis=1)
    excess = np.where(abs(received - sent) > _ROUNDING * sent, received - sent, 0)
    joined = _joined(weights, excess)
    labels = joined.components.labels
    homes = labels[rows_of(weights)]
    if ((homes < 0) | (homes != labels[weights.indices])).any():
        # An edge lighter than its neighbours' rounding error was left on no cycle.
        return _joined(weights, _exact_excess(weights))
    return joined


def _exact_excess(weights: Sparse) -> Floats:
    received, sent = (np.split(m.data, m.indptr[1:-1]) for m in (weights.tocsc(), weights))
    return np.array([math.fsum([*into, *-out]) for into, out in zip(received, sent, strict=True)])


def _joined(weights: Sparse, excess: Floats) -> NetworkWithFlow:
    return with_ends(weights, np.maximum(-excess, 0), np.maximum(excess, 0))


def with_ends(weights: Sparse, entries: Floats, exits: Floats) -> NetworkWithFlow:
    """Add the outside, given what each node gets from it and gives to it to be balanced."""
    blocks = [[weights, Sparse(exits[:, None])], [Sparse(entries[None]), Sparse((1, 1))]]
    joined = block_array(blocks, format="csr")
    joined.sort_indices()
    return as_steady(joined)


def as_steady(balanced: Sparse) -> NetworkWithFlow:
    """Return the network of weights that are their own steady flow."""
    names = name_array(range(balanced.shape[0]))
    return NetworkWithFlow(names, balanced, "flows", steady=balanced)
