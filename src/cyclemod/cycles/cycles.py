"""`Cycles`: the weighted cycles of a network, however they were found."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    group_by,
    keep_entries,
    order_by,
    significant,
    sum_by,
    with_data,
)
from cyclemod._utils.caching import Value, cached_property
from cyclemod._utils.process import contained
from cyclemod.cycles.kernels import name_cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.sums import edge_positions, edge_sums, node_sums, select

Source = Literal["sample", "trajectory", "sequence", "events", "paths", "exact", "peeling", "basis"]

#: A cycle gets a standard error once this many batches have seen it; fewer give no fair spread.
MIN_BATCHES_SEEN = 16
#: The least relative error: a weight that never varies is only as precise as the solved flow.
_FLOW_PRECISION = 1e-9
#: An affinity below this share of its terms is rounding error; detailed balance gives exactly 0.
_ROUNDING = 1e-14


@dataclass(frozen=True, eq=False, repr=False)
class Cycles(Value):
    """Cycles and their weights w(γ), with Σ |γ| w(γ) = 1 on each strong component.

    Get them from `cyclemod.decompose` or `cyclemod.load_cycles`, and read them with `to_frame`.
    """

    network: Network
    #: Cycle k is nodes[starts[k]:starts[k + 1]], as positions in `network.nodes`.
    starts: Ints
    nodes: Ints
    weights: Floats
    source: Source
    #: One row of weights for each independent batch. Their mean is `weights`.
    batches: Sparse | None = None
    #: A bound on each weight's relative bias, where sampling was split at traps.
    slack: Floats | None = None
    steps: int | None = None
    seed: int | None = None
    #: What ended the sampling: "steps", "tolerance" or "budget".
    stopped_by: str | None = None
    #: The share of a sequence's steps that lie on no closed cycle.
    unfinished: float | None = None
    #: For each strong component, the steps of a sequence that lie on closed cycles.
    closed_steps: Floats | None = None

    @classmethod
    def none(cls, network: Network, source: Source = "exact") -> "Cycles":
        """Return no cycles, which is enough for a method that takes the whole network."""
        return cls(network, np.zeros(1, np.int64), np.empty(0, np.int32), np.empty(0), source)

    def __len__(self) -> int:
        return len(self.weights)

    def __repr__(self) -> str:
        return f"<{len(self):,} cycles ({self.source}) on {len(self.network):,} nodes>"

    def _repr_html_(self) -> str:
        table = self.to_frame(10).to_html(
            float_format="%.3g", classes="tex2jax_ignore mathjax_ignore"
        )
        return (
            f"<p><b>{len(self):,} cycles</b> ({self.source}) on {len(self.network):,} nodes; "
            f"flow residual {self.flow_residual:.2g}. The heaviest:</p>{table}"
        )

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def component(self) -> Ints:
        """The strong component of each cycle."""
        return self.network.components.labels[self.nodes[self.starts[:-1]]]

    @property
    def is_observed(self) -> bool:
        """Whether a sequence itself ran through these cycles. Their batches are blocks of time."""
        return self.source == "sequence"

    @property
    def closes_in_largest(self) -> bool:
        """Whether the largest component has a cycle. In an open flow, all may pass one way."""
        return bool((self.component == 0).any())

    def units(self, chosen: Ints) -> Floats:
        """Return, for each of these cycles, what a weight of 1 is in the input's own unit."""
        return self.network.walk.unit[self.component[chosen]] if len(self) else np.empty(0)

    @cached_property
    def _by_component(self) -> tuple[Ints, Ints]:
        return group_by(self.component, len(self.network.components))

    def in_component(self, component: int) -> Ints:
        """Return the numbers of one component's cycles."""
        starts, cycles = self._by_component
        return cycles[starts[component] : starts[component + 1]]

    def only(self, chosen: Ints, weights: Floats) -> "Cycles":
        """Return some of the cycles with other weights, and so without their errors."""
        starts, nodes = select(self.starts, self.nodes, chosen)
        return replace(self, starts=starts, nodes=nodes, weights=weights, batches=None, slack=None)

    @cached_property
    def batches_seen(self) -> Ints | None:
        """How many batches saw each cycle."""
        if self.batches is None:
            return None
        return np.bincount(self.batches.indices, minlength=len(self))

    @cached_property
    def stderr(self) -> Floats:
        """Each weight's standard error; NaN for a cycle seen too rarely to have one."""
        if self.batches is None or self.batches_seen is None:
            return np.full(len(self), 0.0 if self.source == "exact" else np.nan)
        count, cycle = self.batches.shape[0], self.batches.indices
        deviation = self.batches.data / self.weights[cycle] - 1
        squares = np.bincount(cycle, deviation**2, minlength=len(self)) + count - self.batches_seen
        slack = np.maximum(0 if self.slack is None else self.slack, _FLOW_PRECISION)
        relative = np.sqrt(squares / (count * (count - 1)) + slack**2)
        return np.where(self.batches_seen >= MIN_BATCHES_SEEN, relative * self.weights, np.nan)

    def relative_errors(self, chosen: Ints) -> Floats:
        """Return these cycles' standard errors as shares of their weights, or 0 for none."""
        return np.nan_to_num(self.stderr[chosen] / self.weights[chosen])

    @cached_property
    def reverse_weights(self) -> Floats:
        """w(γ⁻) for each cycle γ; 0 where the reversal is absent."""
        return self._weights_named(name_cycles(self.starts, self.nodes, True))

    def _weights_named(self, names: Ints) -> Floats:
        """Only `names` are indexed, since an index of all the cycles would be large."""
        places = pd.Index(names).get_indexer(name_cycles(self.starts, self.nodes, False))
        return sum_by(places, self.weights, len(names))

    @cached_property
    def node_flow(self) -> Floats:
        """Σ w(γ) over the cycles through each node."""
        return node_sums(len(self.network), self.starts, self.nodes, self.weights)

    @cached_property
    def edge_flow(self) -> Floats:
        """Σ w(γ) over the cycles that have each edge of `network.walk.flow`."""
        return edge_sums(self.network.walk.flow, self.starts, self.nodes, self.weights)

    def as_walked(self) -> "Cycles":
        """Return these cycles on the network that they add up to, which is all that a walk saw."""
        flow = with_data(self.network.walk.flow, self.edge_flow)
        seen = keep_entries(flow, flow.data > 0)
        return replace(self, network=replace(self.network, weights=seen, kind="weights"))

    @cached_property
    def flow_residual(self) -> float:
        """Σ |F_xy − Σ w(γ)| over the largest component's edges, with F from a linear solve."""
        if not len(self):
            return np.nan
        flow = self.network.walk.flow
        in_largest = np.repeat(self.network.components.labels == 0, np.diff(flow.indptr))
        return float(np.abs(flow.data - self.edge_flow)[in_largest].sum())

    def weights_of(self, other: "Cycles") -> Floats:
        """Return our weight for each of the other cycles, or 0. Both must be on the same nodes."""
        return self._weights_named(name_cycles(other.starts, other.nodes, False))

    def paths(self, chosen: Ints) -> list[list[Hashable]]:
        """Return each cycle's nodes in order, from the one that comes first in the network."""
        starts, nodes = select(self.starts, self.nodes, chosen)
        lowest = np.repeat(np.minimum.reduceat(nodes, starts[:-1]), np.diff(starts))
        heads = np.flatnonzero(nodes == lowest)
        cuts = np.column_stack(
            [starts[:-1], heads[np.searchsorted(heads, starts[:-1])], starts[1:]]
        )
        names = self.network.nodes[nodes].tolist()
        return [names[head:last] + names[first:head] for first, head, last in cuts.tolist()]

    def path(self, cycle: int) -> list[Hashable]:
        return self.paths(np.array([cycle]))[0]

    @cached_property
    def heaviest(self) -> Ints:
        """The cycles by component, then by falling weight, then by length."""
        return order_by(self.component, -significant(self.weights), self.lengths)

    @contained()
    def to_frame(self, top: int | None = None) -> pd.DataFrame:
        """Return a table of the cycles, or of the `top` heaviest, largest component first.

        Weights are per step; for rates per unit of time, and for flows in their own unit. `net` is
        w(γ) − w(γ⁻) and `affinity` is log(w(γ) / w(γ⁻)). A cycle and its reversal have half of
        their entropy production each.
        """
        return self.table(lambda _, order: order[:top])

    def table(self, pick: Callable[["Cycles", Ints], Ints]) -> pd.DataFrame:
        """Return the rows of `to_frame` for what `pick` keeps of some cycles, given in order."""
        chosen = pick(self, self.heaviest)
        unit = self.units(chosen)
        net, affinity, entropy = self._thermodynamics(chosen)
        return pd.DataFrame(
            {
                "weight": self.weights[chosen] * unit,
                "stderr": self.stderr[chosen] * unit,
                "length": self.lengths[chosen],
                "nodes": pd.Series(self.paths(chosen), dtype=object),
                "component": self.component[chosen],
                "net": net * unit,
                "affinity": affinity,
                "entropy_production": entropy * unit,
            }
        )

    def _thermodynamics(self, chosen: Ints) -> tuple[Floats, Floats, Floats]:
        paths = select(self.starts, self.nodes, chosen)
        forward, backward = self.weights[chosen], self._weights_named(name_cycles(*paths, True))
        net, affinity = forward - backward, log_ratio(forward, backward)
        if self.source == "basis":  # Its cycles may run against the edges.
            return net, affinity, np.full(len(chosen), np.nan)
        by_edges = _affinities(self.network.weights, *paths)
        if self.source in ("sample", "trajectory", "exact"):
            affinity = by_edges  # The limit of the ratio, known even if the reversal was not seen.
        if self.source == "exact":
            net = -forward * np.expm1(-affinity)  # Near equilibrium, subtracting loses digits.
        return net, affinity, net * by_edges * np.where(backward > 0, 0.5, 1)


def log_ratio(forward: Floats, backward: Floats) -> Floats:
    """Return log(forward / backward), which is infinite where nothing flows back."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(forward) - np.log(backward)


def _affinities(weights: Sparse, starts: Ints, nodes: Ints) -> Floats:
    """Return log Π K_xy / K_yx along each cycle. For the walk's cycles it is log(w(γ) / w(γ⁻))."""
    if len(starts) == 1:
        return np.empty(0)
    edges = edge_positions(weights, starts, nodes)
    terms = log_ratio(weights.data[edges], weights[weights.indices[edges], nodes])
    sums = np.add.reduceat(terms, starts[:-1])
    sizes = np.add.reduceat(abs(np.nan_to_num(terms, posinf=0)), starts[:-1])
    return np.where(abs(sums) > _ROUNDING * sizes, sums, 0.0)
