"""The loops of a series, and those of a Markov walk on the same steps."""

from functools import partial

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, without_diagonal
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.loops import Loops
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.tracing import routes_of
from cyclemod.data.circulation.gauges import OnLoops
from cyclemod.data.circulation.markov import FEWEST_STEPS, markov_walks

#: The most jumps of all walks. Longer runs than the second are cut, so that all parts get a walk.
_MOST_JUMPS, _LONGEST_WALK = 10**6, 2**14


def observed(cycles: Cycles, runs: Ints | None) -> OnLoops:
    """`runs` is that of `Counting`."""
    weights, amounts = cycles.network.weights, cycles.weights
    if len(cycles):
        assert cycles.closed_steps is not None
        amounts = amounts * cycles.closed_steps[cycles.component]
    found = Loops(cycles.starts, cycles.nodes, amounts, weights)
    if not (jumps := without_diagonal(weights)).nnz:
        return OnLoops("observed", found, lambda _: found)
    return OnLoops("observed", found, partial(_walked_loops, jumps, runs))


def _walked_loops(jumps: Sparse, runs: Ints | None, seed: int) -> Loops:
    rng, leaving = np.random.default_rng([seed, 5]), jumps.sum(axis=1)
    if runs is None:
        runs = np.array([[leaving.argmax(), max(round(leaving.sum()), 1), 1]])
    firsts, lengths, counts = runs.T
    cuts = -(-lengths // _LONGEST_WALK)
    total, shares = lengths @ counts, counts * cuts / (counts @ cuts)
    walks = int(np.clip(total, FEWEST_STEPS, _MOST_JUMPS) * (counts @ cuts) / total) + 1
    run = rng.choice(len(runs), walks, p=shares)
    anywhere = rng.choice(len(leaving), walks, p=leaving / leaving.sum())
    carriers = np.repeat(np.arange(walks, dtype=np.int32), (lengths // cuts)[run])
    starts = np.where(cuts[run] > 1, anywhere, firsts[run]).astype(np.int32)[carriers]
    resting = Steps(len(leaving), starts, starts, np.ones(len(starts)), carriers)
    walked = markov_walks(resting, jumps, rng)
    return Loops.of(routes_of(walked), walked.summed())
