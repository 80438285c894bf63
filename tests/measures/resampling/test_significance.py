"""Quick checks. The studies in evidence/ measure the rates on many more seeds."""

import numpy as np
import pytest
from oracles import random_digraph

import cyclemod
from cyclemod.data.nulls import rewired
from studies.generating import generate
from studies.records import Answer
from studies.scores import score_answer


@pytest.mark.parametrize("seed", range(3))
def test_nulls_keep_the_degrees_and_the_weights(seed):
    before = random_digraph(seed, 40, density=0.15)
    after = rewired(cyclemod.read(before), np.random.default_rng(seed)).weights.toarray()
    assert sorted(after.ravel()) == sorted(before.ravel())
    old, new = before > 0, after > 0
    assert (old & new).sum() < 0.5 * old.sum()
    for kept in (np.diagonal, lambda e: e.sum(0), lambda e: e.sum(1), lambda e: (e & e.T).sum(0)):
        assert (kept(old) == kept(new)).all()


def test_groups_are_significant_and_one_way_clusters_are_not():
    case = generate("decoys", 0)
    found = cyclemod.find_modules(cyclemod.decompose(case.data, steps=2 * 10**5), "q")
    passed = cyclemod.significance(found, nulls=19)["significant"].tolist()
    row = score_answer(case, Answer(0, 1, "q", [found.labels], {}, significant=passed))
    assert row["decoys_reported"] > 0.5
    assert (row["groups_significant"], row["decoys_significant"]) == (1, 0)


def test_random_digraphs_seldom_have_a_significant_module():
    false = 0
    for seed in range(10):
        edges = np.random.default_rng(seed).random((20, 20)) < 0.2
        found = cyclemod.find_modules(cyclemod.decompose(edges, steps=5000), "qbar")
        false += cyclemod.significance(found, nulls=19, seed=seed)["significant"].any()
    assert false <= 2
