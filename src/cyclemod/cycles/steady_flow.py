"""The steady flow on each edge, with all strong components on one scale."""

from cyclemod._utils.arrays import Sparse, look_up, rows_of, with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.open_cycles import OpenCycles, rebuilt_weights


def steady_flow(cycles: Cycles) -> Sparse:
    """Return the walk's flow on each edge, in the unit of the cycles' weights.

    The walk cannot tell how strong components compare, so each counts by its observed weight.
    """
    network = cycles.network
    if not len(cycles):
        return Sparse(network.weights.shape)
    if isinstance(cycles, OpenCycles):  # Its walk keeps a trace of flow on the idle edges.
        return rebuilt_weights(network.weights, cycles.starts, cycles.nodes, cycles.loops.amounts)
    walk, components = network.walk, network.components
    factors = walk.unit
    if network.kind != "flows":
        observed = components.total(components.inside(network.shares).sum(axis=1))
        factors = factors * observed / observed.sum()
    of_edges = look_up(factors, components.labels, 0)[rows_of(walk.flow)]
    return with_data(walk.flow, walk.flow.data * of_edges)
