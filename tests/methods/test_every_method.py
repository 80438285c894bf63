"""What must hold of every method, on random small digraphs."""

import numpy as np
import pytest
from oracles import communication, determinant_weights, exact, random_digraph, walk_of
from pytest import approx

from cyclemod import InputError, find_modules
from cyclemod.options import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def case(seed):
    matrix = random_digraph(seed, 2 + seed % 11, density=0.15, loops=seed % 2)
    return (matrix > 0) * 1.0 if seed % 3 == 0 else matrix  # Unit weights make cycles tie.


@pytest.mark.parametrize(
    ("seed", "method"),  # A method for the whole network searches often, so it gets each size once.
    [(seed, name) for name, own in METHODS.items() for seed in range(11 if own.is_whole else 33)],
)
def test_every_possible_count_is_given_and_scored_by_the_formulas(seed, method):
    matrix = case(seed)
    cycles, (_, pi, flow), links = exact(matrix), walk_of(matrix), communication(matrix)
    most = min(len(matrix), len(cycles)) if method == "overlap" else len(matrix)
    for count in (None, *range(1, most + 1)):
        found = find_modules(cycles, method, modules=count)
        assert sorted(set(found.labels)) == list(range(count or found.count))
        together = found.labels[:, None] == found.labels
        assert found.qbar == approx(((links - np.outer(pi, pi)) * together).sum(), abs=1e-9)
        assert found.q == approx(((flow - np.outer(pi, pi)) * together).sum(), abs=1e-9)
        totals = found.affiliations().groupby("node")["affiliation"].sum()
        assert totals.tolist() == approx([1] * len(matrix))
    with pytest.raises(InputError, match="are possible"):
        find_modules(cycles, method, modules=most + 1)


@pytest.mark.parametrize("seed", range(33))
def test_cmsm_gives_the_hitting_probabilities_of_cores_that_are_whole_cycles(seed):
    matrix = case(seed)
    found = find_modules(exact(matrix), "cmsm")
    in_core = (found.to_frame()["role"] == "core").to_numpy()
    walk = communication(matrix) / walk_of(matrix)[1][:, None]
    walk[in_core] = np.eye(len(walk))[in_core]
    expected = np.linalg.matrix_power(walk, 2**24) @ np.eye(found.count)[found.labels]
    assert found.fuzzy.toarray() == approx(expected, abs=1e-6)
    on_inner_cycles = {
        node
        for cycle in map(list, determinant_weights(matrix))
        if in_core[cycle].all() and len(set(found.labels[cycle])) == 1
        for node in cycle
    }
    assert on_inner_cycles == set(np.flatnonzero(in_core))
