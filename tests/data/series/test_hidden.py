from itertools import pairwise, product

import numpy as np
import pytest
from oracles import markov_chain
from pytest import approx

from cyclemod.data.series import hidden
from cyclemod.data.series.hidden import HiddenChain


def by_every_path(chain, states):
    """Return each frame's probabilities and the expected steps, from the sum over all paths."""
    count = len(chain.start)
    frames, steps = np.zeros((len(states), count)), np.zeros((count, count))
    for path in map(np.array, product(range(count), repeat=len(states))):
        evidence = np.where(states < 0, 1, chain.emissions[states, path]) ** (1 / chain.memory)
        weight = chain.start[path[0]] * chain.moves[path[:-1], path[1:]].prod() * evidence.prod()
        frames[np.arange(len(states)), path] += weight
        np.add.at(steps, (path[:-1], path[1:]), weight)
    return frames / frames[0].sum(), steps / frames[0].sum()


@pytest.mark.parametrize("seed", range(6))
def test_decoding_sums_over_all_paths(seed, monkeypatch):
    monkeypatch.setattr(hidden, "_HELD", 4)
    rng = np.random.default_rng(seed)
    start, moves = rng.dirichlet(np.ones(3)), rng.dirichlet(np.ones(3), 3)
    chain = HiddenChain(start, moves, rng.dirichlet(np.ones(4), 3).T.copy(), 1 + seed % 2)
    states, starts = rng.integers(-1, 4, 13), np.array([0, 6, 7, 13])
    runs = [by_every_path(chain, states[begin:end]) for begin, end in pairwise(starts)]
    chances, found = np.vstack([run[0] for run in runs]), chain.decode(states, starts, 3)
    assert found.modules.tolist() == chances.argmax(axis=1).tolist()
    assert found.percent.tolist() == (100 * chances.max(axis=1)).round().tolist()
    assert found.steps.sum(axis=0) == approx(sum(run[1] for run in runs))
    assert found.visits == approx((np.arange(4)[:, None] == states) @ chances)
    assert found.firsts == approx(chances[starts[:-1]].sum(axis=0))


def test_a_fit_finds_the_chain_behind_noisy_states():
    moves, rng = np.array([[0.97, 0.03], [0.06, 0.94]]), np.random.default_rng(1)
    states, starts = (
        markov_chain(moves, 100_000) ^ (rng.random(100_000) < 0.15),
        np.array([0, 100_000]),
    )
    guess = 1000 * (1 + np.eye(2))
    chain = HiddenChain.of(guess, guess**4, np.ones(2), 1).fitted(states, starts)
    assert chain.moves == approx(moves, abs=0.004)
    assert chain.emissions.diagonal() == approx([0.85, 0.85], abs=0.01)
    missing = chain.missing_information(states, starts, chain.decode(states, starts).steps[0])
    assert 0.2 < missing[0, 1] < 0.8


def test_a_fold_cannot_vouch_for_itself():
    """Only the first fold has seen the second state, so there that state tells nothing."""
    visits = np.array([[50.0, 0], [0, 50], [50, 0], [0, 0]])
    emissions = HiddenChain.of(visits, np.eye(2), np.ones(2), 1, folds=2).emissions
    assert emissions[1, 0] == emissions[1, 1]
    assert emissions[3, 1] > 20 * emissions[3, 0]
