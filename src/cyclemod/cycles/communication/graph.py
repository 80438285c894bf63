"""The communication graph of one strong component, and the two reversible walks behind it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import diags_array

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Sparse
from cyclemod._utils.caching import Value, cached_property, kept_on_owner
from cyclemod._utils.process import contained
from cyclemod.cycles.communication.factored import Factored, Incidence
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Names
from cyclemod.cycles.sums import cycle_sums, node_sums, select
from cyclemod.errors import InputError

#: The largest exponent of damping, which keeps nodes that lie only on long cycles in the graph.
_MOST_DAMPING = 60
#: A self-loop expected this often in the sample is no accident, even if no walker met its node.
_HEAVY_LOOP_STEPS = 100


@dataclass(frozen=True, eq=False, repr=False)
class CommunicationGraph(Value):
    """I_xy = Σ w(γ) / |γ| over the cycles that hold both x and y, kept in factored form.

    Rows follow `nodes`, the nodes of one component that the cycles cover. The methods that return
    matrices multiply the factors out, which suits small graphs; `graph @ vectors` never does.
    """

    nodes: Names
    #: Positions of `nodes` in the network.
    members: Ints
    #: Positions of this graph's cycles among all cycles.
    chosen: Ints
    incidence: Incidence
    weights: Floats
    #: The network's own flow between these nodes.
    flow: Sparse
    #: Weights by batch for all cycles, and the factor from those to `weights`.
    batches: Sparse | None
    damping: Floats

    @classmethod
    @contained()
    def of(
        cls, cycles: Cycles, *, component: int = 0, scale: float = np.inf
    ) -> "CommunicationGraph":
        """Build the graph of one strong component.

        Parameters
        ----------
        cycles
            From `decompose` or `load_cycles`.
        component
            Components are numbered from 0 by falling size.
        scale
            A finite L weights each cycle by exp(−|γ|/L). The default is the paper's graph.

        Returns
        -------
        CommunicationGraph
            On the component's nodes that the cycles cover. Its entries sum to 1.

        Raises
        ------
        InputError
            If `scale` is not positive, the component does not exist or has no cycle, or a basis
            cycle has a negative weight.

        References
        ----------
        Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.

        Examples
        --------
        >>> from cyclemod import decompose
        >>> CommunicationGraph.of(decompose([("a", "b"), ("b", "a")])).matrix().toarray()
        array([[0.25, 0.25],
               [0.25, 0.25]])
        """
        if not scale > 0:
            raise InputError(f"scale must be positive, got {scale}")
        if not 0 <= component < len(cycles.network.components):
            raise InputError(f"there is no component {component}")
        graph = _build(cycles, component) if component else _of_largest(cycles)
        return graph if np.isinf(scale) else graph.damped(scale)

    def __len__(self) -> int:
        return len(self.members)

    def __repr__(self) -> str:
        return f"<CommunicationGraph of {len(self):,} nodes and {len(self.weights):,} cycles>"

    def __matmul__(self, vectors: Floats) -> Floats:
        if vectors.ndim == 1:  # `times` works on several columns at once, or on zeros.
            starts, items = self.incidence.rows.indptr, self.incidence.rows.indices
            loads = self.factored.factors * cycle_sums(starts, items, vectors.astype(float))
            return node_sums(len(self), starts, items, loads)
        return self.factored.times(vectors.reshape(len(self), -1)).reshape(vectors.shape)

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.incidence.rows.indptr)

    @cached_property
    def pi(self) -> Floats:
        """The row sums of I: π as these cycles estimate it."""
        rows = self.incidence.rows
        return node_sums(len(self), rows.indptr, rows.indices, self.weights)

    @property
    def moving_share(self) -> float:
        """The share of the flow that is not on self-loops."""
        return float(self.weights @ (self.lengths * (self.lengths > 1)))

    @cached_property
    def factored(self) -> Factored:
        return Factored(self.incidence, self.weights / self.lengths)

    @cached_property
    def neighbours(self) -> Sparse:
        """The flow between nodes, in either direction."""
        return (self.flow + self.flow.T) / 2

    @kept_on_owner
    def damped(self, scale: float) -> "CommunicationGraph":
        """Return the graph with each weight times exp(−|γ| / scale)."""
        factor = damping(self.lengths - self.lengths.min(), scale)
        factor /= (self.weights * factor) @ self.lengths
        return self._with(self.weights * factor, self.damping * factor)

    def resampled(self, shares: Floats) -> "CommunicationGraph":
        """Return the graph that the batches give when each counts with its share."""
        assert self.batches is not None
        weights = (shares @ self.batches)[self.chosen] * self.damping
        return self._with(weights / max(weights @ self.lengths, FLOOR), self.damping)

    def _with(self, weights: Floats, damping: Floats) -> "CommunicationGraph":
        graph = replace(self, weights=weights, damping=damping)
        vars(graph).update(lengths=self.lengths, neighbours=self.neighbours)  # They stay the same.
        return graph

    def sampling_error(self, values: Floats) -> float:
        """Return the standard error of Σ_γ w(γ) values[γ], from its spread over the batches."""
        assert self.batches is not None
        padded = np.zeros(self.batches.shape[1])
        padded[self.chosen] = values * self.damping
        sums = self.batches @ padded
        return float(sums.std(ddof=1) / np.sqrt(len(sums)))

    @contained()
    def node_to_cycle(self) -> Sparse:
        """Return B, with B[x, α] = w(α) / π_x for x on α."""
        return Sparse(diags_array(1 / self.pi) @ self.incidence.columns @ diags_array(self.weights))

    @contained()
    def cycle_to_node(self) -> Sparse:
        """Return V, with V[α, y] = 1 / |α| for y on α."""
        return Sparse(diags_array(1 / self.lengths) @ self.incidence.rows)

    @contained()
    def node_walk(self) -> Sparse:
        """Return 𝒫 = B V, which is reversible for π."""
        return self.node_to_cycle() @ self.cycle_to_node()

    @contained()
    def cycle_walk(self) -> Sparse:
        """Return 𝒬 = V B, which is reversible for μ(α) = |α| w(α)."""
        return self.cycle_to_node() @ self.node_to_cycle()

    @contained()
    def matrix(self) -> Sparse:
        """Return I, with I_xy = π_x 𝒫_xy."""
        return Sparse(diags_array(self.pi) @ self.node_walk())

    @contained()
    def cycle_graph(self) -> Sparse:
        """Return W, with W_αβ = μ(α) 𝒬_αβ."""
        return Sparse(diags_array(self.lengths * self.weights) @ self.cycle_walk())


def damping(excess_lengths: Ints, scale: float) -> Floats:
    """Return the factor on cycles that are so much longer than the shortest."""
    return np.exp(-np.minimum(excess_lengths / scale, _MOST_DAMPING))


@kept_on_owner
def _of_largest(cycles: Cycles) -> CommunicationGraph:
    return _build(cycles, 0)


def _build(cycles: Cycles, component: int) -> CommunicationGraph:
    network, chosen = cycles.network, cycles.in_component(component)
    if not len(chosen):
        raise InputError(f"no cycle closed in component {component}")
    if (negative := np.count_nonzero(cycles.weights[chosen] < 0)) > 0:
        raise InputError(
            f"{negative:,} of the {len(chosen):,} basis cycles have a negative weight, so the walk "
            "𝒫 is undefined; choose another decomposition"
        )
    if cycles.source == "sample":
        chosen = _without_stranded_loops(cycles, chosen)
    if chosen[-1] - chosen[0] == len(chosen) - 1:
        starts = cycles.starts[chosen[0] : chosen[-1] + 2]
        starts, nodes = starts - starts[0], cycles.nodes[starts[0] : starts[-1]]
    else:
        starts, nodes = select(cycles.starts, cycles.nodes, chosen)

    members, flow = network.components.members(component), network.walk.block(component)
    if len(members) < len(network):
        nodes = network.components.place[nodes]
    covered = node_sums(len(members), starts, nodes, cycles.weights[chosen]) > 0
    if not covered.all():
        nodes = (np.cumsum(covered, dtype=np.int32) - 1)[nodes]
        members, flow = members[covered], flow[covered][:, covered]
    parts = (np.ones(len(nodes), np.uint8), nodes, starts.astype(np.int32))
    incidence = Incidence(Sparse(parts, shape=(len(chosen), len(members))))
    factor = np.broadcast_to(1 / (cycles.weights[chosen] @ np.diff(starts)), len(chosen))
    weights = cycles.weights[chosen] * factor
    return CommunicationGraph(
        network.nodes[members], members, chosen, incidence, weights, flow, cycles.batches, factor
    )


def _without_stranded_loops(cycles: Cycles, chosen: Ints) -> Ints:
    """Drop the light self-loops of nodes that no walker met, which would pass for modules."""
    is_loop = cycles.lengths == 1
    if not is_loop[chosen].any() or len(chosen) == 1:
        return chosen
    met = node_sums(len(cycles.network), cycles.starts, cycles.nodes, 1.0 * ~is_loop) > 0
    heavy = cycles.weights[chosen] * (cycles.steps or 1) >= _HEAVY_LOOP_STEPS
    keep = met[cycles.nodes[cycles.starts[chosen]]] | heavy
    return chosen[keep] if keep.any() else chosen
