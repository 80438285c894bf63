"""The score, against closed forms and plain Python."""

from math import log

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from cyclemod.search.evidence import Judge, matches, stability
from cyclemod.search.parts import Parts


def judge_of(matrix):
    return Judge.of(Parts.of(sparse.csr_array(matrix, dtype=float), as_one=True))


def labels_of(values):
    return np.array(values, np.int32)


def test_the_evidence_of_two_cliques_has_a_closed_form():
    # All weight stays inside, where chance would send a link to 5 of the 11 other nodes.
    judge = judge_of(np.kron(np.eye(2), 1 - np.eye(6)))
    assert judge.evidence(labels_of(np.arange(12) // 6))[:2] == approx([log(11 / 5) / 2] * 2)
    assert judge.evidence(labels_of([0] * 12)).sum() == approx(0, abs=1e-9)
    assert not judge.evidence(labels_of(np.arange(12) % 6)).any()


def test_an_arc_has_evidence_only_if_it_lies_on_no_cycle():
    arcs = labels_of(np.arange(12) // 4)
    ring = judge_of(np.roll(np.eye(12), 1, axis=1))
    assert ring.at_most(arcs, np.ones(1, bool)).sum() > 0.4
    assert not ring.evidence(arcs).any()
    assert judge_of(np.eye(12, k=1)).evidence(arcs).sum() > 0.4


@pytest.mark.parametrize("seed", range(5))
def test_matches_are_those_of_sets(seed):
    first, second = labels_of(np.random.default_rng(seed).integers(6, size=(2, 40)))
    partners, overlaps = matches(first, second)
    for label in set(first):
        jaccard = {
            other: np.sum((first == label) & (second == other))
            / np.sum((first == label) | (second == other))
            for other in set(second)
        }
        assert overlaps[label] == approx(max(jaccard.values())) == jaccard[partners[label]]


def test_a_module_that_does_not_hold_its_weakened_links_is_not_stable():
    parts = Parts.of(nx.to_scipy_sparse_array(nx.ring_of_cliques(2, 12), dtype=float))
    cliques, everywhere = labels_of(np.arange(24) // 12), np.ones(1, bool)

    def found(repeat):
        held = parts.held(cliques, repeat, parts.alone, everywhere, 1)
        return stability(parts, np.vstack([matches(cliques, repeat)[1], held]))[:2]

    assert found(cliques) == approx([1, 1])
    assert found(parts.whole) == approx([0.5, 0.5])
    assert found(parts.alone) == approx([0, 0], abs=1e-3)


def test_a_random_sparse_network_holds_no_weakened_link_in_its_crumbs():
    graph = nx.k_core(nx.gnm_random_graph(4000, 5000, seed=0), 2)
    parts = Parts.of(nx.to_scipy_sparse_array(graph, dtype=float), as_one=True)
    crumbs, repeat = (
        each.sketch(np.array([64.0]), parts.alone, 0) for each in (parts, parts.perturbed(1))
    )
    inside, held = parts.held(crumbs, repeat, parts.alone, np.ones(1, bool), 1).sum(axis=1)
    assert inside > 200
    assert held < 0.05 * inside
