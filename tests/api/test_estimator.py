import networkx as nx
import numpy as np
import pytest
from oracles import TWO_PAIRS
from sklearn.base import clone
from sklearn.utils.estimator_checks import parametrize_with_checks

import cyclemod

#: docs/python.md gives the same list.
CANNOT_APPLY = {"check_clustering": "It passes 50 points in the plane, which are no square matrix."}


@pytest.mark.filterwarnings("ignore::UserWarning")
@parametrize_with_checks(
    [cyclemod.CycleModules(steps=1000)], expected_failed_checks=lambda _: CANNOT_APPLY
)
def test_the_checks_of_scikit_learn(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    ("entry", "cause"), [(-1, "0 → 1 is negative"), (np.nan, "0 → 1 is NaN"), ({}, "real numbers")]
)
def test_a_bad_matrix_is_still_an_input_error(entry, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        cyclemod.CycleModules().fit(np.array([[0, entry], [1, 0]]))


def test_a_doubt_about_the_input_is_given_once():
    with pytest.warns(UserWarning, match="lack the attribute") as caught:
        cyclemod.CycleModules(steps=1000).fit([("a", "b", 2), ("b", "a")])
    assert sum("lack the attribute" in str(warning.message) for warning in caught) == 1


def test_the_estimator_answers_in_the_order_of_the_input():
    graph = nx.DiGraph()
    graph.add_nodes_from("dacb")
    graph.update(nx.relabel_nodes(nx.DiGraph(TWO_PAIRS), dict(enumerate("abcd"))))
    estimator = clone(cyclemod.CycleModules(steps=10**4)).set_params(method="qbar", n_clusters=2)
    assert estimator.fit_predict(graph).tolist() == [1, 0, 1, 0]
    assert estimator.nodes_.tolist() == list("dacb")


def test_seeds_and_threads_follow_scikit_learn():
    for state in (np.random.RandomState, np.random.default_rng):
        fits = [
            cyclemod.CycleModules(random_state=state(seed), n_jobs=-2, steps=1000).fit(TWO_PAIRS)
            for seed in (0, 0, 1)
        ]
        first, same, other = (fit.modules_.cycles.seed for fit in fits)
        assert first == same != other
    for keyword in ("random_state", "n_jobs", "n_clusters"):
        with pytest.raises(cyclemod.InputError, match=f"^{keyword} must be"):
            cyclemod.CycleModules(**{keyword: 0.5}).fit(TWO_PAIRS)
