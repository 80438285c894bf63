import numpy as np
import pandas as pd
import pytest
from oracles import (
    communication,
    determinant_weights,
    exact,
    network_of,
    random_digraph,
    walk_of,
)
from pytest import approx

import cyclemod
from cyclemod import find_modules
from cyclemod.datasets import barbell


@pytest.mark.parametrize("seed", range(6))
def test_scores_follow_their_formulas(seed):
    matrix, rng = random_digraph(seed, 7), np.random.default_rng(seed)
    cycles, (_, pi, flow) = exact(network_of(matrix)), walk_of(matrix)
    fuzzy, labels = rng.dirichlet(np.ones(3), 7), rng.integers(3, size=7)
    for given, shares in (
        (pd.DataFrame(fuzzy), fuzzy),
        (dict(enumerate(labels)), np.eye(3)[labels]),
    ):
        result = cyclemod.score(cycles, given)
        for value, links in ((result.q, flow), (result.qbar, communication(matrix))):
            assert value == approx(np.trace(shares.T @ (links - np.outer(pi, pi)) @ shares))


def test_return_share_of_a_barbell_ring():
    assert find_modules(exact(barbell(5, 0.5)), "cmsm").return_share == approx([5 / 5.5] * 2)


@pytest.mark.parametrize("seed", range(6))
def test_return_shares_follow_their_formula(seed):
    matrix, labels = random_digraph(seed, 7, density=0.5), np.array([0, 0, 0, 0, 1, 1, 2])
    inside = np.zeros(3)
    for cycle, weight in determinant_weights(matrix).items():
        if len(set(labels[list(cycle)])) == 1:
            inside[labels[cycle[0]]] += weight * len(cycle)
    expected = inside / np.bincount(labels, walk_of(matrix)[1])
    result = cyclemod.score(exact(network_of(matrix)), dict(enumerate(labels)))
    assert result.return_share == approx(dict(enumerate(expected)))
