"""Q, Q̄ and return shares of crisp and fuzzy partitions."""

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Sparse, look_up, sum_by, with_data
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import common_label, cycle_sums
from cyclemod.search.modularity import modularity


def fuzzy_qbar(graph: CommunicationGraph, affiliations: Sparse) -> float:
    """Return Q̄ = Σ_m Σ_xy q_m(x) (I_xy − π_x π_y) q_m(y)."""
    if len(graph) <= DENSE_NODES:
        inside = affiliations.multiply(graph.factored.dense @ affiliations).sum()
    else:
        inside = affiliations.data @ graph.factored.masked_product(affiliations)
    return modularity(inside, graph.pi @ affiliations)


def crisp_qbar(graph: CommunicationGraph, labels: Ints) -> tuple[float, float]:
    """Return Q̄ and its sampling error, for this partition held fixed. -1 is no module."""
    within = graph.factored.squares(labels) / graph.lengths
    mass = np.bincount(labels + 1, graph.pi)
    mass[0] = 0
    inside = float(graph.weights @ within)
    qbar = modularity(inside, mass)
    if graph.batches is None:
        return qbar, 0.0
    # The derivative of Q̄ by each weight, given that the weights are scaled to a total flow of 1.
    rows = graph.incidence.rows
    crowding = cycle_sums(rows.indptr, rows.indices, mass[labels + 1])
    slopes = within - 2 * crowding - (2 * qbar - inside) * graph.lengths
    return qbar, graph.sampling_error(slopes)


def return_shares(cycles: Cycles, labels: Ints, count: int) -> Floats:
    """Return the part of each module's flow that runs on cycles wholly inside it.

    In a module that spans components, each counts by the weight of its edges. The share is NaN
    if the module lies only in components that were not sampled.
    """
    network, components = cycles.network, cycles.network.components
    edges = components.inside(network.weights)
    size = components.total(with_data(edges, edges.data / edges.data.max()).sum(axis=1))
    size = size / size[0]
    home = common_label(cycles.starts, cycles.nodes, labels)
    inside = sum_by(home, cycles.weights * cycles.lengths * size[cycles.component], count)
    total = sum_by(labels, cycles.node_flow * look_up(size, components.labels, 0), count)
    unsampled = np.bincount(cycles.component, minlength=len(components)) == 0
    unknown = sum_by(labels, 1.0 * look_up(unsampled, components.labels, 0), count) > 0
    return np.where(
        unknown & (total == 0), np.nan, np.minimum(inside / np.maximum(total, FLOOR), 1)
    )
