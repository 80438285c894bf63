"""The paper's Table 1: four processes, each tested on a simulated trajectory."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import chi2
from scipy.stats.contingency import chi2_contingency, crosstab

from common.arrays import Ints, Sparse
from cyclemod import CommunicationGraph, Cycles, read, simulate

#: A property is rejected below this p-value, which chance all but never reaches.
LEVEL = 1e-6


def erased_steps(path: Ints, *, keep_closing_node: bool = True) -> Iterator[list[int]]:
    """Erase loops in plain Python, and yield the times of each cycle's steps."""
    chain: dict[int, int] = {}  # Each node of the chain, in order, with the time of its visit.
    for time, node in enumerate(path.tolist()):
        if node in chain:
            times = []
            while node in chain:
                times.append(chain.popitem()[1])
            yield times[::-1]
            if not keep_closing_node:
                continue
        chain[node] = time


def cycle_of_each_step(path: Ints) -> tuple[Ints, list[tuple[int, ...]]]:
    """Return ξ, the cycle that erases each step (-1 if none does), and the cycles' nodes."""
    xi = np.full(len(path) - 1, -1)
    numbers: dict[tuple[int, ...], int] = {}
    for times in erased_steps(path):
        cycle = path[times].tolist()
        first = cycle.index(min(cycle))
        xi[times] = numbers.setdefault((*cycle[first:], *cycle[:first]), len(numbers))
    return xi, list(numbers)


def markov_p_value(path: Ints) -> float:
    """Pearson's test that, given the present state, the next is independent of the last."""
    statistic = freedom = 0
    for state in np.unique(path):
        at = np.flatnonzero(path[1:-1] == state)
        test = chi2_contingency(crosstab(path[at], path[at + 2]).count, correction=False)
        statistic, freedom = statistic + test.statistic, freedom + test.dof
    return float(chi2.sf(statistic, freedom)) if freedom else 1.0


def balance_p_value(path: Ints) -> float:
    """Bowker's test that each step is as frequent as its reverse."""
    states = np.unique(path)
    counts = crosstab(path[:-1], path[1:], levels=(states, states)).count
    pairs = np.triu(counts + counts.T, 1) > 0
    statistic = ((counts - counts.T)[pairs] ** 2 / (counts + counts.T)[pairs]).sum()
    return float(chi2.sf(statistic, pairs.sum()))


def _walk_on(matrix: Sparse, steps: int, seed: int) -> Ints:
    return simulate(read(matrix), steps, seed)


def table_one(barbell: Cycles, steps: int, seed: int) -> pd.DataFrame:
    """Test X, ξ, Z and ζ on the barbell. The last columns show the memory of ξ and not of ζ."""
    graph, x = CommunicationGraph.of(barbell), simulate(barbell.network, steps, seed)
    xi, erased = cycle_of_each_step(x)
    z, zeta = (_walk_on(matrix, steps, seed) for matrix in (graph.matrix(), graph.cycle_graph()))
    on_bridge = {"ξ": np.argmin([len(cycle) for cycle in erased]), "ζ": graph.lengths.argmin()}
    rows = []
    for name, states, path in (
        ("X", "nodes", x),
        ("ξ", "cycles", xi[xi >= 0]),
        ("Z", "nodes", z),
        ("ζ", "cycles", zeta),
    ):
        markov, balance = markov_p_value(path), balance_p_value(path)
        row = {"process": name, "states": states, "markov": markov > LEVEL, "markov_p": markov}
        row |= {"detailed_balance": balance > LEVEL, "balance_p": balance}
        if name in on_bridge:
            in_ring, stays = path[1:-1] != on_bridge[name], path[1:-1] == path[2:]
            row["stays_in_ring"] = stays[in_ring].mean()
            row["stays_after_bridge"] = stays[in_ring & (path[:-2] == on_bridge[name])].mean()
        rows.append(row)
    return pd.DataFrame(rows)
