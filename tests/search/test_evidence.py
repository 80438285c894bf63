from math import comb, log

import numpy as np
from pytest import approx
from scipy import sparse

from cyclemod._utils.arrays import with_data
from cyclemod.search.evidence import EdgeModel, returning

TWO_CLIQUES = sparse.csr_array(np.kron(np.eye(2), 1 - np.eye(6)))
HALVES = np.arange(12) // 6


def test_the_evidence_of_two_cliques_has_a_closed_form():
    # Each of the 30 linked pairs saves one bit. The cost is the sizes, and then the members.
    cost = log(11) + log(comb(12, 6) / 2)
    assert EdgeModel(TWO_CLIQUES).evidence(HALVES) == approx((30 * log(2) - cost) / 12)
    assert EdgeModel(TWO_CLIQUES).evidence(np.zeros(12, int)) == approx(0, abs=1e-9)


def test_one_way_groups_have_no_evidence_where_a_way_back_is_needed():
    one_way = sparse.triu(TWO_CLIQUES, format="csr")
    assert not returning(one_way, HALVES).any()
    assert EdgeModel(one_way).evidence(HALVES) > 0
    assert EdgeModel(one_way, needs_return=True).evidence(HALVES) < 0


def test_links_with_other_weights_are_those_of_the_reweighted_edges():
    rng = np.random.default_rng(0)
    edges = sparse.csr_array((rng.random((30, 30)) < 0.2) * (1 - np.eye(30)))
    other = with_data(edges, rng.random(edges.nnz))
    starts, neighbours, weights, mass = EdgeModel(edges).links_with(other.data)
    expected = (other + other.T).toarray() / (2 * other.sum())
    assert sparse.csr_array((weights, neighbours, starts), (30, 30)).toarray() == approx(expected)
    assert mass == approx(expected.sum(axis=1))
