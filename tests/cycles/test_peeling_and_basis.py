from collections import Counter

import numpy as np
import pytest
from oracles import as_sets, by_initial, random_digraph, walk_of
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell, wheel_switch


@pytest.mark.parametrize("method", ["peeling", "basis"])
@pytest.mark.parametrize("seed", range(8))
def test_other_decompositions_rebuild_the_flow(method, seed):
    matrix, flow = random_digraph(seed), Counter()
    table = cyclemod.decompose(matrix, method=method).to_frame()
    for nodes, weight in zip(table["nodes"], table["weight"], strict=True):
        flow.update(dict.fromkeys(zip(nodes, np.roll(nodes, -1), strict=True), weight))
    rebuilt = [[flow[x, y] for y in range(len(matrix))] for x in range(len(matrix))]
    assert np.array(rebuilt) == approx(walk_of(matrix)[2], abs=1e-9)
    if method == "peeling":
        assert len(table) <= np.count_nonzero(matrix)
        assert (table["weight"] > 0).all()


def test_negative_basis_weights_are_refused():
    cycles = cyclemod.decompose(wheel_switch(10, 0.3), method="basis")
    with pytest.raises(cyclemod.InputError, match="negative weight"):
        cyclemod.find_modules(cycles, "cmsm")
    network = barbell(6, 0.1)
    assert as_sets(
        cyclemod.find_modules(cyclemod.decompose(network, method="basis"), "cmsm")
    ) == by_initial(network)


def test_the_basis_of_a_tree_is_its_two_cycles():
    star = [("hub", leaf) for leaf in "ab"] + [(leaf, "hub") for leaf in "ab"]
    assert cyclemod.decompose(star, method="basis").weights == approx([0.25, 0.25])
