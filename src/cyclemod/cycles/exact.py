"""Exact cycle weights: w(γ) ∝ p_γ · det(Id − P without the rows and columns of γ)."""

import networkx as nx
import numpy as np

from cyclemod._utils.arrays import Sparse
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.sums import edge_positions
from cyclemod.cycles.tally import Tally
from cyclemod.errors import InputError
from cyclemod.walk.elimination import log_minors
from cyclemod.walk.steady import transition_matrix

MAX_CYCLES = 200_000
#: Cycles times nodes², which is about what the determinants cost.
_MAX_WORK = 5 * 10**8


def exact_weights(flow: Sparse) -> Tally:
    """Return every cycle of one strong component with its weight, or refuse if they are many."""
    size = flow.shape[0]
    if size > 2 * DENSE_NODES:
        raise InputError(
            f"exact weights need a strong component of at most {2 * DENSE_NODES:,} nodes, "
            f"and this one has {size:,}; sample instead (leave out --exact)"
        )
    cycles = _all_cycles(flow, min(MAX_CYCLES, _MAX_WORK // size**2))
    tally = Tally.listing(cycles, np.ones(len(cycles)))
    steps = transition_matrix(flow)
    along = np.log(steps.data[edge_positions(steps, tally.starts, tally.nodes)])
    dense, chunk = steps.toarray(), max(1, 10**7 // size**2)
    minors = [
        log_minors(dense, tally.starts[first : first + chunk + 1], tally.nodes)
        for first in range(0, len(cycles), chunk)
    ]
    logs = np.add.reduceat(along, tally.starts[:-1]) + np.concatenate(minors)
    weights = np.maximum(np.exp(logs - logs.max()), 1e-300)
    return tally.scaled(weights / (weights @ tally.lengths))


def _all_cycles(flow: Sparse, most: int) -> list[list[int]]:
    refusal = InputError(
        f"too many cycles for exact weights: more than {most:,} on {flow.shape[0]:,} nodes; "
        "sample instead (leave out --exact)"
    )
    if flow.nnz - flow.shape[0] >= most:  # Each edge off a spanning tree adds a cycle.
        raise refusal
    cycles = []
    for cycle in nx.simple_cycles(nx.from_scipy_sparse_array(flow, create_using=nx.DiGraph)):
        cycles.append(cycle)
        if len(cycles) > most:
            raise refusal
    return cycles
