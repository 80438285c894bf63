"""What joins the modules: bridging nodes, links, and the cycles that links form."""

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    contract,
    order_by,
    rows_of,
    significant,
    without_diagonal,
)
from cyclemod._utils.messages import collected
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.exact import tiny_weights
from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.sampling.network_sampler import NetworkSampler, solve_components
from cyclemod.cycles.tally import Tally

#: So many modules allow 2,365 cycles, whose weights are solved exactly. Those of more are sampled.
_SOLVED_MODULES = 7
#: Steps from one module to another, which give a cycle with 1% of that flow an error of about 3%.
_STEPS = 300_000
#: Opposite flows that agree to this share differ only by the solver's error.
_BALANCED = 1e-9


def bridge_scores(edges: Sparse, labels: Ints) -> Floats:
    """Return each node's share of the weight between modules. An edge counts half for either end.

    A share of the node's own weight would rank a remote node with two edges above any hub.

    >>> path = Sparse(np.eye(4, k=1))
    >>> bridge_scores(path, np.array([0, 0, 1, 1]))
    array([0. , 0.5, 0.5, 0. ])
    """
    ends = rows_of(edges), edges.indices
    source, target = (labels[nodes] for nodes in ends)
    crossing = edges.data * ((source != target) & (source >= 0) & (target >= 0))
    scores = sum(np.bincount(nodes, crossing, minlength=len(labels)) for nodes in ends)
    return np.where(labels < 0, np.nan, scores / (2 * crossing.sum() or 1))


def flow_between(edges: Sparse, labels: Ints) -> Sparse:
    return without_diagonal(contract(edges, labels))


def link_table(observed: Sparse, flow: Sparse) -> pd.DataFrame:
    """Return a row for each ordered pair of modules with an edge, the heaviest first."""
    order = order_by(-significant(observed.data))
    sources, targets = rows_of(observed)[order], observed.indices[order]

    def along(matrix: Sparse, rows: Ints, columns: Ints) -> Floats:
        return matrix[rows, columns] if len(rows) else np.empty(0)

    def net(matrix: Sparse) -> Floats:
        there, back = along(matrix, sources, targets), along(matrix, targets, sources)
        return np.where(np.isclose(there, back, rtol=_BALANCED, atol=0), 0, there - back)

    return pd.DataFrame(
        {
            "source": sources.astype(np.int64),
            "target": targets.astype(np.int64),
            "observed": observed.data[order],
            "flow": along(flow, sources, targets),
            "net": net(flow),
            "observed_net": net(observed),
        }
    )


def cycles_between(flow: Sparse, seed: int, threads: int | None) -> Cycles:
    """Return the cycles of the walk from module to module, in the unit of its steady flow."""
    flow = flow.copy()
    flow.eliminate_zeros()
    network = Network(name_array(range(flow.shape[0])), flow, "flows")
    if not len(network.components):
        return Cycles.none(network)
    with collected():  # The notes of its solvers would be taken for those of the user's network.
        if network.components.sizes[0] <= _SOLVED_MODULES:
            return solve_components(network, _all_weights, "exact")
        return NetworkSampler(network).sample(_STEPS, seed, threads)


def _all_weights(flow: Sparse) -> Tally:
    return tiny_weights(np.arange(flow.shape[0], dtype=np.int32)[None], flow.toarray()[None])
