import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from cyclemod.search.matching import agreement, match_modules, stays


@pytest.mark.parametrize(("modules", "moved"), [(5, 0.5), (900, 0.1), (900, 0.6), (900, 1)])
def test_as_many_nodes_stay_as_in_the_best_assignment(modules, moved):
    rng = np.random.default_rng(0)
    first = rng.integers(modules, size=4 * modules)
    second = np.where(rng.random(len(first)) < moved, rng.integers(modules, size=len(first)), first)
    shared = np.zeros((modules, modules))
    np.add.at(shared, (first, second), 1)
    assert stays(first, second).sum() == shared[linear_sum_assignment(shared, maximize=True)].sum()
    partners = match_modules(first, second)
    assert np.bincount(partners[partners >= 0]).max() == 1


def test_agreement_is_finite_among_four_nodes():
    halves = [np.array(labels) for labels in ([0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0])]
    assert [agreement(a, b) for a in halves for b in halves if a is not b] == [0] * 6
