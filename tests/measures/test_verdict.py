import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from cyclemod._utils.arrays import Sparse
from cyclemod.cycles.network import from_edges
from cyclemod.datasets import barbell, false_module, network_of, planted, wheel_switch
from cyclemod.measures.circulation import circulating
from cyclemod.measures.verdict import kinds
from studies import families


def kind_of(edges):
    network = network_of(edges)
    return kinds(network, np.zeros(len(network), int)).item()


def by_letter(network):
    return np.unique([name[0] for name in network.nodes], return_inverse=True)[1]


def chain(size, weight=1.0):
    return [(k, k + 1, weight) for k in range(size - 1)]


def clique(forward, backward):
    return [(x, y, forward if x < y else backward) for x in range(12) for y in range(12) if x != y]


def share_returning(verdicts):
    return np.mean(np.concatenate(verdicts) == "returning")


@pytest.mark.parametrize(
    ("edges", "kind"),
    [
        ([*chain(500), (499, 0, 1)], "returning"),
        ([*chain(50), (49, 0, 1), (7, 5, 1), (30, 28, 1)], "returning"),
        ([(k, (k + 1) % 40, 1.1**k) for k in range(40)], "returning"),
        (clique(1, 1), "returning"),
        (clique(1e308, 1e308), "returning"),
        (clique(1e-320, 1e-320), "returning"),
        (clique(1, 0.01), "one-way"),
        (chain(10), "one-way"),
        (chain(10) + [(k, k, 100) for k in range(10)], "one-way"),
        ([*chain(50), (21, 20, 1)], "one-way"),
        ([*clique(1, 0), (11, 0, 1)], "one-way"),
        ([*chain(20), (19, 0, 1e-6)], "undecided"),
        ([(0, 1, 1), (1, 0, 1)], "undecided"),
        ([(0, 0, 1)], "undecided"),
    ],
)
def test_plain_shapes(edges, kind):
    assert kind_of(edges) == kind


def test_the_papers_graphs():
    for network in (barbell(40, 0.1), wheel_switch(20, 0.3)):
        assert kinds(network, by_letter(network)).tolist() == ["returning"] * 2
    assert kinds(barbell(40, 0.1), np.arange(80) // 10).tolist() == ["one-way"] * 8
    network = false_module(8)
    assert kinds(network, by_letter(network)).tolist() == ["returning", "returning", "one-way"]


def test_empty_modules_and_nodes_in_none():
    network = barbell(3, 0.1)
    assert kinds(network, np.repeat([-1, 1], 3)).tolist() == ["undecided", "returning"]
    assert kinds(network, np.full(6, -1)).tolist() == []


def test_planted_groups_return():
    cases = [families.uneven(np.random.default_rng(seed), 0.5) for seed in range(20)]
    assert share_returning([kinds(case.data, case.levels[0]) for case in cases]) >= 0.95
    assert share_returning([kinds(*planted(3000, group_size=30, degree=3))]) >= 0.95


@pytest.mark.parametrize("turned", [0, 0.02, 0.08])
def test_decoys_do_not(turned):
    verdicts = []
    for rng in map(np.random.default_rng, range(15)):
        case = families.decoys(rng)
        ends = np.array(case.data.weights.nonzero())
        ends = np.where(rng.random(ends.shape[1]) < turned, ends[::-1], ends)
        verdicts.append(
            kinds(from_edges(case.data.nodes, *ends, np.ones(len(ends.T))), case.decoys)
        )
    assert share_returning(verdicts) <= 0.05


def test_an_arbitrary_set_is_undecided():
    network, _ = planted(1000, degree=20)
    assert set(kinds(network, np.arange(1000) // 250)) == {"undecided"}


def test_a_verdict_does_not_depend_on_the_other_modules():
    network, labels = planted(600, group_size=30, degree=2, mixing=0.4)
    alone = [kinds(network, np.where(labels == k, 0, -1)).item() for k in range(20)]
    assert kinds(network, labels).tolist() == alone
    assert len(set(alone)) > 1


@pytest.mark.parametrize("seed", range(3))
def test_circulation_is_near_the_linear_programs_and_never_above(seed):
    graph = nx.gnp_random_graph(25, 0.2, seed=seed, directed=True)
    limits = np.random.default_rng(seed).uniform(0.5, 2, graph.number_of_edges())
    balance = nx.incidence_matrix(graph, oriented=True)
    bounds = [(0, limit) for limit in limits]
    best = -linprog(-np.ones(len(limits)), A_eq=balance, b_eq=np.zeros(25), bounds=bounds).fun
    found = circulating(Sparse((limits, tuple(np.array(graph.edges).T)), shape=(25, 25))).sum()
    assert 0.6 * best <= found <= best + 1e-6
