"""The sampler against a bare compiled walk, and against deeptime with erasure in Python."""

from collections import Counter
from functools import partial

import numba
import numpy as np
from deeptime.markov.msm import MarkovStateModel

from benchmarks.measure import race, row
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.cycles.sampling.walkers import AliasTable
from cyclemod.cycles.walk.steady import transition_matrix
from cyclemod.datasets import barbell, planted


@numba.njit
def bare_walk(starts, table, steps):
    """One walker on the same alias table, which records nothing."""
    node, state, half = np.uint64(0), np.uint64(1), np.uint64(32)
    for _ in range(steps):
        state += np.uint64(0x9E3779B97F4A7C15)
        bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        bits ^= bits >> np.uint64(31)
        first = np.uint64(starts[node])
        degree = np.uint64(starts[node + np.uint64(1)]) - first
        entry = np.uint64(3) * (first + (((bits >> half) * degree) >> half))
        node = np.uint64(table[entry + np.uint64(1 + (np.uint32(bits) >= table[entry]))])
    return node


def simulate_and_erase(model, steps):
    chain, place, counts = [], {}, Counter()
    for node in model.simulate(steps, seed=1).tolist():
        if node in place:
            cycle = chain[place[node] :]
            first = cycle.index(min(cycle))
            counts[tuple(cycle[first:] + cycle[:first])] += 1
            for erased in cycle[1:]:
                del place[erased]
            del chain[place[node] + 1 :]
        else:
            place[node] = len(chain)
            chain.append(node)
    return counts


def _ratio(figure, calls, steps, least, rounds=5):
    for call in calls:
        call()
    ours, theirs = np.divide(steps, race(calls, rounds)) / 1e6
    detail = f"{ours:.3g} against {theirs:.3g} million steps/s"
    return row(figure, ours / theirs, least=least, unit="×", detail=detail)


def rows(_data):
    networks = {"Barbell(40, 0.1)": barbell(40, 0.1)}
    networks |= {f"{10**power:,} nodes": planted(10**power)[0] for power in (3, 4, 5, 6)}
    for name, network in networks.items():
        steps = max(10**7, 30 * len(network))
        sample, alias = (
            partial(NetworkSampler(network).sample, steps, 0),
            AliasTable.of(network.walk.flow),
        )
        one, bare = partial(sample, 1), partial(bare_walk, alias.starts, alias.table, steps)
        least = 2 if len(network) == 10**6 else 0.5
        yield _ratio(f"{name}: against a bare walk", [one, bare], steps, least)
        if len(network) == 10**3:
            model = MarkovStateModel(transition_matrix(network.weights).toarray())
            peer = partial(simulate_and_erase, model, 10**6)
            yield _ratio(f"{name}: against deeptime and Python", [one, peer], [steps, 10**6], 20)
        if len(network) >= 10**3:
            yield _ratio(f"{name}: two threads against one", [partial(sample, 2), one], steps, 1.7)
        if len(network) in (10**3, 10**5, 10**6):
            long = [partial(NetworkSampler(network).sample, 10**8, 0, count) for count in (2, 1)]
            yield _ratio(f"{name}: the same on 10⁸ steps", long, 10**8, 1.7, rounds=3)
