"""The recommended partition, on networks whose groups are known."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score as ami

import cyclemod
from cyclemod.datasets import barbell, planted, ring_chain, wheel_switch
from cyclemod.datasets.series import two_centres
from cyclemod.methods.auto import searches
from cyclemod.methods.auto.levels import levels_of
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from cyclemod.search import parts
from studies.generating import generate


def recommended(data, **options):
    return recommend(cyclemod.read(data), SearchOptions(**options))


@pytest.mark.parametrize(
    "network",
    [barbell(3, 1), barbell(40, 0.1), barbell(40, 1), barbell(40, 1e-8), wheel_switch(20, 0.3)],
)
def test_the_papers_two_rings_are_found(network):
    found = recommended(network)
    graph = nx.from_scipy_sparse_array(network.weights, create_using=nx.DiGraph)
    assert found.has_modules
    assert np.bincount(found.labels).tolist() == [len(network) // 2] * 2
    for module in (0, 1):  # Each half is one ring, and no arc of the other.
        ring = graph.subgraph(np.flatnonzero(found.labels == module).tolist())
        assert nx.is_strongly_connected(ring)
        assert ring.number_of_edges() == len(ring)


def test_long_rings_stay_whole_beside_short_ones():
    found = recommended(ring_chain([5, 30, 100, 8], 0.1))
    assert np.bincount(found.labels).tolist() == [100, 30, 8, 5]
    case = generate("rings", 20)
    assert ami(case.levels[0], recommended(case.data).labels) > 0.99


@pytest.mark.parametrize(
    ("count", "size", "bridge"),
    [(20, 10, 1), (30, 10, 10), (100, 10, 1), (2000, 10, 1), (30, 5, 1)],
)
def test_rings_in_a_circle_are_all_found(count, size, bridge):
    graph = nx.DiGraph()
    for first in range(0, size * count, size):
        nx.add_cycle(graph, range(first, first + size), weight=1)
        nx.add_cycle(graph, [first + 2, (first + size) % (size * count)], weight=bridge)
    assert ami(np.arange(size * count) // size, recommended(graph).labels) == pytest.approx(1)


@pytest.mark.parametrize("p", [0.6, 0.9])
def test_the_wheels_short_cycles_are_modules_once_the_walk_prefers_them(p):
    network = wheel_switch(20, p)
    found = recommended(network).as_sets(network.nodes)
    assert {"o0", "o1", "i0", "i1"} in found
    assert {"o10", "o11", "i10", "i11"} in found


@pytest.mark.parametrize("count", [30, 2000])
def test_small_groups_are_found_below_the_resolution_limit(count):
    found = recommended(nx.ring_of_cliques(count, 5))
    assert np.bincount(found.labels).tolist() == [5] * count


def test_one_part_is_cut_more_finely_than_another():
    # Any resolution that parts the light groups would leave the heavy ones in crumbs.
    groups = np.repeat(np.arange(5), [30, 30, 6, 6, 6])
    is_light, is_same = np.outer(groups > 1, groups > 1), groups[:, None] == groups
    means = np.where(is_light, np.where(is_same, 30, 0.2), np.where(is_same, 3000, 0.003))
    found = recommended(np.random.default_rng(0).poisson(means))
    assert ami(groups, found.labels) == pytest.approx(1)
    assert "A search inside each module added" in found.reason


def test_a_few_heavy_edges_do_not_decide():
    network, groups = planted(300, group_size=50)
    weights = network.weights.copy()
    weights.data = np.random.default_rng(0).lognormal(0, 2, weights.nnz)
    assert ami(groups, recommended(weights).labels) > 0.9


@pytest.mark.parametrize(
    "data",
    [
        np.random.default_rng(0).random((60, 60)),
        np.random.default_rng(1).random((150, 150)) < 0.05,
        nx.cycle_graph(200, nx.DiGraph),
        nx.star_graph(30),
    ],
)
def test_a_network_without_groups_is_one_module(data):
    found = recommended(data)
    assert not found.has_modules
    assert set(found.labels) == {0}
    assert not found.scan["chosen"].any()


def test_a_sequence_is_cut_where_it_stays_and_noise_is_not_cut():
    rng = np.random.default_rng(0)
    # Every state is linked to every other, so only the time spent shows the three sets.
    sets = np.repeat(rng.integers(3, size=2000), 50)
    frames = cyclemod.read_sequence(4 * sets + rng.integers(4, size=len(sets)))
    assert ami(sets, recommended(frames.network).labels[frames.frames]) == pytest.approx(1)
    ring = cyclemod.read_sequence(two_centres(30_000), column=["x", "y"], states=100)
    assert recommended(ring.network).labels.max() == 1
    noise = cyclemod.read_sequence(rng.integers(12, size=20_000))
    assert not recommended(noise.network).has_modules


def test_both_levels_of_nested_groups_are_given():
    case = generate("nested", 20)
    found = recommended(case.data)
    levels = levels_of(case.data, found)
    assert len(levels) == 2
    for truth, level in zip(sorted(case.levels, key=np.max), levels, strict=True):
        assert ami(truth, level) > 0.98
    for coarse, fine in pairwise(levels):
        assert len(set(zip(coarse, fine, strict=True))) == len(set(fine))
    assert any(np.array_equal(level, found.labels) for level in levels)


def test_groups_without_subgroups_have_one_level():
    network = planted(3000, group_size=30)[0]
    assert len(levels_of(network, recommended(network))) == 1


def test_neither_threads_nor_the_unit_of_the_weights_matter():
    weights = planted(300, group_size=30, mixing=0.45)[0].weights
    first = recommended(weights, threads=1)
    assert np.array_equal(first.labels, recommended(weights, threads=3).labels)
    assert np.array_equal(first.labels, recommended(weights * 2.0**-40).labels)


def test_a_count_or_a_resolution_that_is_given_is_kept():
    network = planted(200, group_size=20)[0]
    assert recommended(network, modules=3).labels.max() == 2
    assert np.bincount(recommended(barbell(40, 1), modules=2).labels).tolist() == [40, 40]
    assert recommended(barbell(40, 1), modules=7).count == 7
    assert recommended(network, resolution=3.0).scan["resolution"].tolist() == [3]


def test_a_large_network_gets_its_groups_on_any_number_of_threads():
    network, groups = planted(12_000, group_size=40, mixing=0.3)
    first = recommended(network.weights, threads=1)
    assert ami(groups, first.labels) > 0.99
    assert np.array_equal(first.labels, recommended(network.weights, threads=3).labels)


@pytest.mark.parametrize("group_size", [50, 500])
def test_a_long_ring_stays_whole_beside_dense_groups(group_size):
    graph = nx.from_scipy_sparse_array(
        planted(1000, group_size=group_size)[0].weights, create_using=nx.DiGraph
    )
    nx.add_cycle(graph, range(1000, 1600))
    graph.add_edges_from([(0, 1000), (1300, 1)], weight=0.1)
    labels = recommended(graph).labels
    assert np.flatnonzero(labels == labels[-1]).tolist() == list(range(1000, 1600))


def test_the_savings_of_memory_on_a_huge_network_keep_its_groups(monkeypatch):
    monkeypatch.setattr(parts, "_HUGE", 0)
    monkeypatch.setattr(searches, "MANY_EDGES", 0)
    network, groups = planted(2000, group_size=50)
    assert ami(groups, recommended(network.weights * 1e-200).labels) == pytest.approx(1)
