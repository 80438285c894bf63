"""Exact cycle weights: w(γ) ∝ p_γ · det(Id − P without the rows and columns of γ)."""

from itertools import chain

import networkx as nx
import numpy as np

from cyclemod._utils.arrays import FLOOR, Ints, Sparse, offsets
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.sums import edge_positions
from cyclemod.cycles.tally import Tally
from cyclemod.errors import InputError
from cyclemod.walk.elimination import log_minors
from cyclemod.walk.steady import transition_matrix

#: Cycles are listed one by one in Python, so a refusal at this count still comes in seconds.
MAX_CYCLES = 200_000
#: Cycles times nodes², which is about what the determinants cost.
_MAX_WORK = 5 * 10**8
#: That work in one call of the kernel, so that Ctrl-C is heard.
_CHUNK_WORK = 10**7


def exact_weights(flow: Sparse) -> Tally:
    """Return every cycle of one strong component with its weight, or refuse if they are many."""
    size = flow.shape[0]
    if size > 2 * DENSE_NODES:
        raise InputError(
            f"exact weights need a strong component of at most {2 * DENSE_NODES:,} nodes, "
            f"and this one has {size:,}; sample instead (leave out --exact)"
        )
    starts, nodes = _all_cycles(flow, min(MAX_CYCLES, _MAX_WORK // size**2))
    steps = transition_matrix(flow)
    along = np.log(steps.data[edge_positions(steps, starts, nodes)])
    dense, chunk = steps.toarray(), max(1, _CHUNK_WORK // size**2)
    minors = [
        log_minors(dense, starts[first : first + chunk + 1], nodes)
        for first in range(0, len(starts) - 1, chunk)
    ]
    logs = np.add.reduceat(along, starts[:-1]) + np.concatenate(minors)
    weights = np.maximum(np.exp(logs - logs.max()), FLOOR)
    return Tally.of(starts, nodes, weights / (weights @ np.diff(starts)))


def _all_cycles(flow: Sparse, most: int) -> tuple[Ints, Ints]:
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
    return offsets(np.array(list(map(len, cycles)))), np.fromiter(chain(*cycles), np.int32)
