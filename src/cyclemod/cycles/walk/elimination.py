"""State reduction (Grassmann, Taksar and Heyman, Oper. Res. 33, 1985).

Nothing is ever subtracted, so every result keeps its relative precision on stiff chains.
"""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, rows_of, with_data, without_diagonal
from cyclemod._utils.compiling import kernel, subroutine

#: Floor for probabilities that would underflow; its square is still a normal number.
TINY = 1e-150
#: `arrays.FLOOR`, repeated because a cached kernel would not see it change there.
_FLOOR = 1e-300
#: Entries that sparse elimination may always fill in, since they take only about 50 MB.
_FREE_ENTRIES = 4 * 10**6
#: A round that removes less than one state in this many is not worth its pass over the matrix.
_POOR_ROUND = 200


@subroutine
def _eliminate(rates: Floats, size: int, exits: Floats) -> None:
    """Remove the states from `size` - 1 down to 1, in place, and note their exit rates."""
    for state in range(size - 1, 0, -1):
        leaving = rates[state]
        total = 0.0
        for target in range(state):
            total += leaving[target]
        exits[state] = total if total > _FLOOR else _FLOOR
        for source in range(state):
            row = rates[source]
            if row[state] > 0:
                share = row[state] / exits[state]
                for target in range(state):
                    row[target] += share * leaving[target]


def dense_stationary(rates: Floats) -> Floats:
    """Return the stationary law of each of a stack of rate matrices, which are overwritten."""
    laws = np.empty(rates.shape[:2])
    _solve_stack(rates, laws, np.empty(rates.shape[1]))
    return np.maximum(laws, TINY)


@kernel
def _solve_stack(stack: Floats, laws: Floats, exits: Floats) -> None:
    for chain in range(len(stack)):
        rates, pi = stack[chain], laws[chain]
        _eliminate(rates, len(rates), exits)
        pi[0] = 1.0
        for state in range(1, len(rates)):
            inflow = 0.0
            for source in range(state):
                inflow += pi[source] * rates[source, state]
            # Rescaling as we go keeps a long uphill chain from overflowing.
            total = exits[state] + inflow
            for source in range(state):
                pi[source] *= exits[state] / total
            pi[state] = inflow / total


def log_minors(stack: Floats, chains: Ints, starts: Ints, nodes: Ints) -> Floats:
    """Return log det(A without the rows and columns of γ) for each cycle γ, where A = Id − P.

    P is the matrix of the stack that `chains` names for the cycle.
    """
    size, logs = stack.shape[1], np.zeros(len(chains))
    room = np.empty(size, np.int64), np.empty((size, size)), np.empty(size)
    _add_log_minors(stack, chains, starts, nodes, logs, room)
    return logs


@kernel
def _add_log_minors(
    stack: Floats,
    chains: Ints,
    starts: Ints,
    nodes: Ints,
    logs: Floats,
    room: tuple[Ints, Floats, Floats],
) -> None:
    place, killed, exits = room
    for cycle in range(len(logs)):
        # The cycle's nodes merge into one absorbing state, number 0.
        for node in range(len(place)):
            place[node] = 1
        for entry in range(starts[cycle], starts[cycle + 1]):
            place[nodes[entry]] = 0
        others = 0
        for node in range(len(place)):
            others += place[node]
            place[node] *= others
        for source in range(len(place)):
            if place[source]:
                for target in range(others + 1):
                    killed[place[source], target] = 0
                for target in range(len(place)):
                    killed[place[source], place[target]] += stack[chains[cycle], source, target]
        for target in range(others + 1):
            killed[0, target] = 0
        _eliminate(killed, others + 1, exits)
        for state in range(1, others + 1):
            logs[cycle] += np.log(exits[state])


@dataclass(frozen=True)
class Reduction:
    """One round of sparse elimination, with what is needed to undo it."""

    kept: Ints
    removed: Ints
    into_removed: Sparse
    exits: Floats

    def expand(self, kept_pi: Floats) -> Floats:
        """Return the stationary law before the round, given the one after it."""
        pi = np.empty(len(self.kept) + len(self.removed))
        pi[self.kept] = kept_pi
        pi[self.removed] = kept_pi @ self.into_removed / self.exits
        return np.maximum(pi / pi.sum(), TINY)


def reduce_sparse(rates: Sparse, target_size: int) -> tuple[Sparse, list[Reduction]]:
    """Eliminate states while that is cheap, as it is on rings, chains, trees and sheets."""
    rounds = []
    most_entries = max(3 * rates.nnz // 2, _FREE_ENTRIES)
    rng = np.random.default_rng(0)
    while (size := rates.shape[0]) > target_size:
        sources, targets = rows_of(rates), rates.indices
        fill = np.diff(rates.indptr) * np.bincount(targets, minlength=size) + rng.random(size)
        # States that are cheaper than all their neighbours are not adjacent, so they go together.
        chosen = np.ones(size, bool)
        chosen[np.where(fill[sources] >= fill[targets], sources, targets)] = False
        kept, removed = np.flatnonzero(~chosen), np.flatnonzero(chosen)
        if len(removed) < size / _POOR_ROUND or rates.nnz + fill[chosen].sum() > 2 * most_entries:
            break
        from_kept, from_removed = rates[kept], rates[removed][:, kept]
        exits = from_removed.sum(axis=1)
        onward = with_data(from_removed, from_removed.data / exits[rows_of(from_removed)])
        rounds.append(Reduction(kept, removed, from_kept[:, removed], exits))
        rates = without_diagonal(from_kept[:, kept] + rounds[-1].into_removed @ onward)
        rates.data = np.maximum(rates.data, TINY)
        if rates.nnz > most_entries:
            break
    return rates, rounds
