"""Exact cycle weights: w(γ) ∝ p_γ · det(Id − P without the rows and columns of γ)."""

from itertools import chain, permutations

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Sparse, offsets
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.sums import next_entries
from cyclemod.cycles.tally import Tally
from cyclemod.cycles.walk.elimination import TINY, log_minors
from cyclemod.errors import InputError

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
    weights = _weights(flow.toarray()[None], np.zeros(len(starts) - 1, np.int64), starts, nodes)
    return Tally.of(starts, nodes, weights)


def tiny_weights(members: Ints, flows: Floats) -> Tally:
    """Do the same for a stack of tiny components, by trying each cycle that so many nodes allow."""
    size, chains, lists = members.shape[1], [], []
    for length in range(1, size + 1):
        tried = np.array(
            [order for order in permutations(range(size), length) if order[0] == min(order)]
        )
        holder, cycle = np.nonzero((flows > 0)[:, tried, np.roll(tried, -1, axis=1)].all(axis=2))
        chains.append(holder)
        lists.append(tried[cycle].ravel())
    lengths = np.repeat(np.arange(1, size + 1), list(map(len, chains)))
    holder, starts, nodes = np.concatenate(chains), offsets(lengths), np.concatenate(lists)
    weights = _weights(flows, holder, starts, nodes.astype(np.int32))
    return Tally.of(starts, members[np.repeat(holder, lengths), nodes], weights)


def _weights(flows: Floats, chains: Ints, starts: Ints, nodes: Ints) -> Floats:
    """Return the weights of all cycles of a stack of flows; `chains` names each cycle's flow."""
    lengths, following = np.diff(starts), next_entries(starts)
    steps = flows / np.maximum(flows.sum(axis=2, keepdims=True), FLOOR)
    steps = np.where(flows > 0, np.maximum(steps, TINY), 0)
    along = np.log(steps[np.repeat(chains, lengths), nodes, nodes[following]])
    chunk = max(1, _CHUNK_WORK // flows.shape[1] ** 2)
    minors = [
        log_minors(steps, chains[first : first + chunk], starts[first:], nodes)
        for first in range(0, len(chains), chunk)
    ]
    logs = np.add.reduceat(along, starts[:-1]) + np.concatenate(minors)
    highest = np.full(len(flows), -np.inf)
    np.maximum.at(highest, chains, logs)
    weights = np.maximum(np.exp(logs - highest[chains]), FLOOR)
    return weights / np.bincount(chains, weights * lengths)[chains]


def _all_cycles(flow: Sparse, most: int) -> tuple[Ints, Ints]:
    import networkx as nx  # Slow to import.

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
