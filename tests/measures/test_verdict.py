from itertools import product

import numpy as np
import pytest
from oracles import Coins, largest_circulation_by_lp
from pytest import approx

import cyclemod
from cyclemod._utils.arrays import Sparse
from cyclemod.cycles.network import from_edges
from cyclemod.datasets import barbell, false_module, network_of, planted, wheel_switch
from cyclemod.measures.verdict import Circulation, circulation_of
from generators import families


def measured(network, labels=None, cycles=None):
    labels = np.zeros(len(network), int) if labels is None else labels
    cycles = cyclemod.Cycles.none(network) if cycles is None else cycles
    return circulation_of(cycles, labels, labels.max() + 1, 0)


def by_letter(network):
    return np.unique([name[0] for name in network.nodes], return_inverse=True)[1]


def chain(size, weight=1.0):
    return [(k, k + 1, weight) for k in range(size - 1)]


def clique(forward, backward):
    return [(x, y, forward if x < y else backward) for x in range(12) for y in range(12) if x != y]


def share_returning(found):
    return np.mean(np.concatenate([some.kinds for some in found]) == "returning")


@pytest.mark.parametrize(
    ("edges", "share", "kind"),
    [
        ([*chain(500), (499, 0, 1)], 1, "returning"),
        ([*chain(50), (49, 0, 1), (7, 5, 1), (30, 28, 1)], 50 / 52, "returning"),
        ([(0, 1, 1), (1, 0, 1), (0, 0, 9)], 1, "returning"),
        (clique(1, 1), 1, "returning"),
        (clique(1e308, 1e308), 1, "returning"),
        (clique(1e-320, 1e-320), 1, "returning"),
        (chain(10), 0, "one-way"),
        (chain(10) + [(k, k, 100) for k in range(10)], 0, "one-way"),
        ([*chain(50), (21, 20, 1)], 2 / 50, "one-way"),
        ([*clique(1, 0), (11, 0, 1)], 12 / 67, "one-way"),
        ([*chain(20), (19, 0, 1e-6)], 20e-6 / 19, "one-way"),
        ([(0, 0, 1)], np.nan, "undecided"),
    ],
)
def test_plain_shapes(edges, share, kind):
    found = measured(network_of(edges))
    assert (found.circulating[0], *found.kinds) == (approx(share, abs=1e-9, nan_ok=True), kind)


def test_the_kind_follows_from_the_two_figures():
    shares, expected = np.array([[0.3, 0.29, 0.25, 0.24, 0.09, 0.07], [0.5] * 4 + [0, np.nan]])
    kinds = "returning undecided undecided one-way returning one-way"
    assert Circulation(shares, expected, "largest").kinds == kinds.split()


def test_the_papers_graphs():
    for network in (barbell(40, 0.1), wheel_switch(20, 0.3)):
        assert measured(network, by_letter(network)).kinds == ["returning"] * 2
    assert measured(barbell(40, 0.1), np.arange(80) // 10).kinds == ["one-way"] * 8
    network = false_module(8)
    assert measured(network, by_letter(network)).kinds == ["returning", "returning", "one-way"]


def test_empty_modules_and_nodes_in_none():
    network = barbell(3, 0.1)
    assert measured(network, np.repeat([-1, 1], 3)).kinds == ["undecided", "returning"]
    assert measured(network, np.full(6, -1)).kinds == []


@pytest.mark.parametrize("seed", range(4))
def test_a_small_module_expects_the_mean_over_all_directions(seed):
    rng = np.random.default_rng(seed)
    pairs = rng.permutation([(x, y) for x in range(4) for y in range(4) if x != y])[:6]
    weights = rng.uniform(1, 5, 6)
    turned = (
        np.where(np.array(c)[:, None], pairs[:, ::-1], pairs) for c in product((0, 1), repeat=6)
    )
    best = [largest_circulation_by_lp(Sparse((weights, tuple(ends.T)), (4, 4))) for ends in turned]
    found = measured(from_edges(range(4), *pairs.T, weights))
    assert found.expected[0] == approx(np.mean(best) / weights.sum())


def test_a_large_module_expects_what_random_directions_give():
    network, _ = planted(100, group_size=50, degree=5)
    edges, rng, shares = network.weights.tocoo(), np.random.default_rng(0), []
    for _ in range(20):
        ends = np.where(rng.random(edges.nnz) < 0.5, edges.coords, edges.coords[::-1])
        turned = Sparse((edges.data, tuple(ends)), edges.shape)
        shares.append(largest_circulation_by_lp(turned) / edges.sum())
    assert measured(network).expected[0] == approx(np.mean(shares), abs=0.03)


def test_neither_figure_depends_on_names_units_or_other_modules():
    network, labels = planted(600, group_size=30, degree=4, mixing=0.3)
    found, edges = measured(network, labels), network.weights.tocoo()
    names = np.random.default_rng(0).permutation(600)
    renamed = from_edges(names, edges.row, edges.col, edges.data * 0.37)
    assert np.array_equal(measured(renamed, labels[np.argsort(names)])[:2], found[:2])
    alone = [np.ravel(measured(network, np.where(labels == k, 0, -1))[:2]) for k in range(20)]
    assert np.array_equal(np.transpose(alone), found[:2])


def test_rates_count_by_their_steady_flux():
    rates = [("A", "B", 30), ("B", "C", 30), ("A", "C", 900), ("B", "A", 1), ("C", "B", 1)]
    found = measured(cyclemod.read([*rates, ("C", "A", 1)], kind="rates"))
    assert (found.circulating[0], *found.kinds) == (approx(1), "returning")


def test_planted_groups_return():
    cases = [families.uneven(seed, 0.3) for seed in range(20)]
    assert share_returning(measured(case.data, case.levels[0]) for case in cases) >= 0.95
    assert share_returning([measured(*planted(3000, group_size=30, degree=3))]) >= 0.95


@pytest.mark.parametrize("turned", [0, 0.02, 0.1])
def test_decoys_do_not(turned):
    found = []
    for rng in map(np.random.default_rng, range(25)):
        case = families.decoys(rng)
        ends = np.array(case.data.weights.nonzero())
        ends = np.where(rng.random(ends.shape[1]) < turned, ends[::-1], ends)
        found.append(
            measured(from_edges(case.data.nodes, *ends, np.ones(len(ends.T))), case.decoys)
        )
    assert share_returning(found) <= 0.05


def test_an_open_flow_is_measured_by_its_own_walk():
    """Turned apart, the two edges carry as much as they do now, and else nothing."""
    cycles = cyclemod.decompose(
        [("a", "b", 7.6), ("b", "a", 2.8), ("a", "a", 5)], open=True, method="exact"
    )
    found = measured(cycles.network, cycles=cycles)
    assert found.basis == "memoryless"
    assert found.circulating[0] == approx(5.6 / 10.4)
    assert found.expected[0] == approx(2.8 / 10.4, abs=0.005)


@pytest.mark.parametrize("seed", range(5))
def test_a_series_is_measured_by_its_own_loops(seed, tmp_path):
    """Its two strong components have very different shares of closed steps."""
    rng = np.random.default_rng(seed)
    runs = [rng.integers(6, size=4).tolist() for _ in range(40)] + [rng.integers(6, 9, 60).tolist()]
    cyclemod.save_cycles(cyclemod.decompose(cyclemod.read_sequence(runs)), tmp_path / "c.npz")
    cycles = cyclemod.load_cycles(tmp_path / "c.npz")
    found = measured(cycles.network, np.repeat([0, 1], [6, 3]), cycles)
    for module, some in enumerate([runs[:-1], runs[-1:]]):
        closed = sum(
            len(nodes) * n for (nodes, _), n in Coins().walk(some).trips.items() if nodes[1:]
        )
        assert found.circulating[module] == approx(closed / np.count_nonzero(np.diff(some)))
    assert found.basis == "observed"


def test_a_series_expects_what_a_markov_walk_of_its_lengths_gives():
    """Each goes to the hub and back. A walk returns from there to one of the four ends."""
    cycles = cyclemod.decompose(cyclemod.read_sequence([[end, "hub", end] for end in "abcd"] * 9))
    found = measured(cycles.network, cycles=cycles)
    assert (found.circulating[0], found.expected[0]) == (1, approx(1 / 4, abs=0.01))
