"""`OpenCycles`: what circulates in the observed weights, and beside it what passes one way."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse, significant, with_data
from cyclemod._utils.caching import cached_property
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.loops import Loops
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_flow import NetworkWithFlow, with_flow, with_outside
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.cycles.sums import edge_positions, edge_sums, node_sums, select

#: Every edge of a strong component keeps this share of its weight in the circulating flow, so
#: that a node which no closed cycle met still has neighbours to take a module from.
_TRACE = 1e-15


@dataclass(frozen=True, eq=False, repr=False)
class OpenCycles(Cycles):
    """The closed cycles of `decompose(data, open=True)`, of which there may be none.

    `network` has the user's own nodes and weights, and its `walk` is the flow that circulates.
    """

    #: All cycles of the network with the outside as its last node. Those through it are paths.
    whole: Cycles = field(kw_only=True)

    def __repr__(self) -> str:
        return (
            f"<{len(self):,} cycles and {len(self.one_way):,} one-way paths ({self.source}) on "
            f"{len(self.network):,} nodes; {self.circulating_share:.1%} of the weight circulates>"
        )

    @cached_property
    def _amounts(self) -> Floats:
        return _amounts(self.whole)

    @cached_property
    def _is_path(self) -> Mask:
        return is_path(self.whole.starts, self.whole.nodes, len(self.network))

    @cached_property
    def one_way(self) -> Ints:
        """The paths, as cycles of `whole`: by falling weight, then by length."""
        paths = np.flatnonzero(self._is_path)
        return paths[np.lexsort((self.whole.lengths[paths], -significant(self._amounts[paths])))]

    @cached_property
    def _rebuilt(self) -> Sparse:
        """The weight that cycles and paths together put on each edge."""
        whole = self.whole
        return rebuilt_weights(self.network.weights, whole.starts, whole.nodes, self._amounts)

    @property
    def total_weights(self) -> Sparse:
        """What its shares are of. A sample's own total has much the same error as its parts."""
        return self._rebuilt

    @property
    def loops(self) -> Loops:
        return Loops(self.starts, self.nodes, self._amounts[~self._is_path], self.total_weights)

    @cached_property
    def circulating_share(self) -> float:
        """The share of the observed weight that lies on closed cycles, self-loops among them."""
        carried = self._amounts * (self.whole.lengths - 2 * self._is_path)
        closed, passing = carried[~self._is_path].sum(), carried[self._is_path].sum()
        return float(closed / (closed + passing))

    @property
    def _through_nodes(self) -> Floats:
        """The amounts that count for the nodes on them."""
        return self._amounts

    @cached_property
    def circulating_by_node(self) -> Floats:
        """The share of what goes through each node that is on closed cycles; NaN if unknown."""
        whole, network = self.whole, self.network
        closed, total = (
            node_sums(len(whole.network), whole.starts, whole.nodes, amounts)[:-1]
            for amounts in (self._through_nodes * ~self._is_path, self._through_nodes)
        )
        # Of an acyclic node with an edge the answer is known, even if the sample missed it.
        only_passed = (network.components.labels < 0) & (whole.network.components.labels[:-1] >= 0)
        return np.divide(closed, total, out=np.where(only_passed, 0.0, np.nan), where=total > 0)

    @cached_property
    def flow_residual(self) -> float:
        """The share of the observed weight by which cycles and paths miss it, over all edges."""
        observed = self.network.weights.data
        return float(abs(observed - self._rebuilt.data).sum() / observed.sum())

    @contained()
    def to_frame(self, top: int | None = None) -> pd.DataFrame:
        """Return the cycles and then the paths, or the `top` heaviest of each.

        Weights are in the unit of the input's. `closed` is False for a path, whose nodes run from
        entry to exit, and which has no component, net flux, affinity or entropy production.
        """
        return super().to_frame(top)

    def table(self, pick: Callable[[Cycles, Ints], Ints]) -> pd.DataFrame:
        chosen = pick(self.whole, self.one_way)
        unit = self.whole.network.walk.unit[self.whole.component[chosen]]
        paths = pd.DataFrame(
            {
                "weight": self._amounts[chosen],
                "stderr": self.whole.stderr[chosen] * unit,
                "length": self.whole.lengths[chosen] - 1,
                "nodes": pd.Series(self._from_entry_to_exit(chosen), dtype=object),
                "component": pd.array([None] * len(chosen), dtype="Int64"),
                **dict.fromkeys(["net", "affinity", "entropy_production"], np.nan),
                "closed": False,
            }
        )
        if not len(self):
            return paths
        closed = super().table(pick).astype({"component": "Int64"}).assign(closed=True)
        return pd.concat([closed, paths], ignore_index=True) if len(paths) else closed

    def _from_entry_to_exit(self, chosen: Ints) -> list[list[Hashable]]:
        starts, nodes = select(self.whole.starts, self.whole.nodes, chosen)
        is_outside = nodes == len(self.network)
        names = self.network.nodes[np.where(is_outside, 0, nodes)].tolist()
        cuts = np.column_stack([starts[:-1], np.flatnonzero(is_outside), starts[1:]])
        return [names[cut + 1 : last] + names[first:cut] for first, cut, last in cuts.tolist()]


def _amounts(whole: Cycles) -> Floats:
    """Return the weights in the input's own unit."""
    return whole.weights * whole.network.walk.unit[whole.component]


def is_path(starts: Ints, nodes: Ints, outside: int) -> Mask:
    return np.asarray(np.maximum.reduceat(nodes, starts[:-1]) == outside)


def rebuilt_weights(observed: Sparse, starts: Ints, nodes: Ints, amounts: Floats) -> Sparse:
    """Return the weight that these cycles and paths put on each of the observed edges."""
    rows, size = np.append(observed.indptr, observed.indptr[-1]), observed.shape[0] + 1
    padded = Sparse((observed.data, observed.indices, rows), shape=(size, size))
    return with_data(observed, edge_sums(padded, starts, nodes, amounts))


def _scaled(batches: Sparse | None, factors: Floats) -> Sparse | None:
    return None if batches is None else with_data(batches, batches.data * factors[batches.indices])


def capped(whole: Cycles) -> Cycles:
    """Lower each weight to that of its lightest edge, which the true weight cannot exceed."""
    flow = whole.network.walk.flow
    along = flow.data[edge_positions(flow, whole.starts, whole.nodes)]
    weights = np.minimum(whole.weights, np.minimum.reduceat(along, whole.starts[:-1]))
    lowered = weights < whole.weights
    factors = np.divide(weights, whole.weights, out=np.ones(len(weights)), where=lowered)
    return replace(whole, weights=weights, batches=_scaled(whole.batches, factors))


def split(network: Network, whole: Cycles) -> OpenCycles:
    """Take the cycles of `with_outside(network)`, and put the closed ones on `network` itself."""
    closed = np.flatnonzero(~is_path(whole.starts, whole.nodes, len(network)))
    starts, nodes = select(whole.starts, whole.nodes, closed)
    amounts, components = _amounts(whole)[closed], network.components
    steady = Sparse(network.weights.shape)
    if len(components):
        inside = components.inside(network.weights)
        sums = edge_sums(inside, starts, nodes, amounts)
        steady = with_data(inside, np.maximum(sums, _TRACE * inside.data))
    units = components.total(steady.sum(axis=1))[components.labels[nodes[starts[:-1]]]]
    factors = whole.network.walk.unit[whole.component[closed]] / units
    return OpenCycles(
        with_flow(network, steady),
        starts,
        nodes,
        amounts / units,
        whole.source,
        _scaled(None if whole.batches is None else whole.batches[:, closed], factors),
        None if whole.slack is None else whole.slack[closed],
        steps=whole.steps,
        seed=whole.seed,
        stopped_by=whole.stopped_by,
        whole=whole,
    )


def sample_afresh(network: Network, steps: int, seed: int, threads: int | None) -> Cycles:
    """Sample a copy of some cycles' network that has other weights; openly if they were."""
    if isinstance(network, NetworkWithFlow):
        return sample_openly(network, steps, seed, threads)
    return NetworkSampler(network).sample(steps, seed, threads)


def sample_openly(network: Network, steps: int, seed: int, threads: int | None) -> OpenCycles:
    whole = NetworkSampler(with_outside(network)).sample(steps, seed, threads)
    return split(network, capped(whole))


def has_one_way_paths(cycles: Cycles) -> bool:
    return isinstance(cycles, OpenCycles) and len(cycles.one_way) > 0
