"""The processes that the paper defines in words, simulated as it says and held against matrices."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import chi2

from common.arrays import Floats, Ints
from cyclemod import simulate
from paper.claims.claim import Claim, Place
from paper.claims.identities import Walks
from paper.examples import exact, irregular, transition_matrix
from paper.processes import LEVEL, cycle_of_each_step, erased_steps

#: Enough to see an error of about 0.01 in a chance, and few enough for plain Python.
_STEPS = 200_000
#: Those of one process whose steps depend on each other are thinned to one in so many.
_THINNING = 10
#: Weights after 200,000 steps are this close in total, and further off with a hundredth of them.
_CONVERGED = 0.02


def _agrees(place: Place, claim: str, pairs: Ints, matrix: Floats) -> Claim:
    """Hold the counts of pairs of states against a transition matrix, by Pearson's test."""
    counts = np.zeros(matrix.shape)
    np.add.at(counts, tuple(pairs), 1)
    totals, is_possible = counts.sum(axis=1, keepdims=True), matrix > 0
    expected = (totals * matrix)[is_possible].clip(1e-9)
    statistic = ((counts[is_possible] - expected) ** 2 / expected).sum()
    p_value = chi2.sf(statistic, is_possible.sum() - len(matrix)) * (not counts[~is_possible].any())
    worst = abs(counts / totals.clip(1) - matrix).max()
    measured = f"in {pairs.shape[1]:,} steps a chance is off by at most {worst:.3f}"
    measured += f" (p = {p_value:.2g})"
    return Claim(place, claim, "yes", measured, bool(p_value > LEVEL))


def convergence() -> Iterator[Claim]:
    cycles = exact(network := irregular())
    truth = pd.Series(cycles.weights, [str(cycles.path(k)) for k in range(len(cycles))])
    errors = []
    for steps in (_STEPS // 100, _STEPS):
        xi, paths = cycle_of_each_step(simulate(network, steps, 0))
        laps = {
            str(list(paths[k])): count / len(paths[k]) for k, count in Counter(xi[xi >= 0]).items()
        }
        errors.append((pd.Series(laps) / steps).sub(truth, fill_value=0).abs().sum() / truth.sum())
    yield Claim(
        Place("2.2", "equation 4", "2"),
        "The laps of each cycle, for each step, tend to its weight",
        "yes",
        f"off by {errors[0]:.3f} after {_STEPS // 100:,} steps, "
        f"and by {errors[1]:.3f} after {_STEPS:,}",
        bool(errors[1] < min(_CONVERGED, errors[0])),
    )


def driven_by_cycles() -> Iterator[Claim]:
    """At each step, draw a cycle through the node and follow it for one edge."""
    cycles = exact(network := irregular())
    walks, paths = Walks.of(cycles), [cycles.path(k) for k in range(len(cycles))]
    following = [dict(zip(path, [*path[1:], path[0]], strict=True)) for path in paths]
    reach, nodes, drawn = walks.to_cycle.cumsum(axis=1).tolist(), [0], []
    for chance in np.random.default_rng(0).random(_STEPS).tolist():
        drawn.append(bisect(reach[nodes[-1]], chance * reach[nodes[-1]][-1]))
        nodes.append(int(following[drawn[-1]][nodes[-1]]))  # type: ignore[call-overload]
    steps = transition_matrix(network)
    claim = "The walk that follows a random cycle for one step at a time is the original walk"
    yield _agrees(Place("2.3", "Definition 2.2"), claim, np.array([nodes[:-1], nodes[1:]]), steps)
    pairs = np.array([drawn[:-1], drawn[1:]])[:, ::_THINNING]
    yield _agrees(
        Place("2.3", "equation 7"), "Its chain of cycles ξ steps by 𝒬", pairs, walks.of_cycles
    )


def transport() -> Iterator[Claim]:
    """Walk until the first return, erase the loops, and pass the bit along the one that is left."""
    cycles = exact(network := irregular())
    reach, rng, bits = (
        network.weights.toarray().cumsum(axis=1).tolist(),
        np.random.default_rng(0),
        [0],
    )
    for _ in range(_STEPS // 4):
        walk = [bits[-1]]
        while len(walk) == 1 or walk[-1] != walk[0]:
            walk.append(bisect(reach[walk[-1]], rng.random() * reach[walk[-1]][-1]))
        *_, last = erased_steps(np.array(walk))
        bits.append(walk[last[int(rng.random() * len(last))]])
    claim = "A bit that is passed along the cycle of each first return moves by 𝒫"
    yield _agrees(Place("2.5"), claim, np.array([bits[:-1], bits[1:]]), Walks.of(cycles).of_nodes)


def table_one(table: pd.DataFrame) -> Iterator[Claim]:
    """`table` has the tests of the four processes on the barbell."""
    rows = table.set_index("process")
    for column, quality, stated in (
        ("markov", "Markov", "X, Z, ζ"),
        ("detailed_balance", "reversible", "ξ, Z, ζ"),
    ):
        measured = ", ".join(rows.index[rows[column].astype(bool)])
        claim = f"Barbell: which of X, ξ, Z and ζ are {quality}"
        yield Claim(Place("2.3", "Table 1"), claim, stated, measured, measured == stated)
