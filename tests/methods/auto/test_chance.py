"""Whether there are modules at all."""

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score as ami

import cyclemod
from cyclemod.datasets import planted
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from generators.structureless import structureless


def recommended(data):
    return recommend(cyclemod.read(data), SearchOptions())


@pytest.mark.parametrize(
    ("family", "degree"),
    [
        *[("undirected", 2), ("undirected", 6), ("directed", 1.5), ("directed", 5)],
        *[("hubs", None), ("lognormal", None), ("counts", None)],
    ],
)
def test_few_networks_without_modules_get_any(family, degree):
    networks = (structureless(seed, family, 20 + seed, degree).data for seed in range(100))
    fooled = sum(recommended(network).labels.max() > 0 for network in networks)
    assert fooled <= 5


@pytest.mark.parametrize("seed", range(3))
def test_being_connected_is_no_sign_of_modules(seed):
    graph = nx.gnm_random_graph(1000, 1000, seed)
    giant = graph.subgraph(max(nx.connected_components(graph), key=len))
    for found in (recommended(giant), recommended(nx.random_labeled_tree(500, seed=seed))):
        assert not found.has_modules
        assert set(found.labels) == {0}


def test_the_karate_club_has_modules_without_its_weights():
    found = recommended(list(nx.karate_club_graph().to_directed().edges))
    assert 2 <= found.count <= 4
    assert found.strength > 4


@pytest.mark.parametrize("contrast", [5, 1.5])
@pytest.mark.parametrize("spread", [0, 1])
def test_blocks_that_only_the_weights_show_are_found(contrast, spread):
    rng, blocks = np.random.default_rng(1), np.arange(20) // 10
    means = 1000 * np.outer(*[rng.lognormal(0, spread, 20)] * 2)
    found = recommended(rng.poisson(means * np.where(blocks[:, None] == blocks, contrast, 1)))
    assert ami(blocks, found.labels) == pytest.approx(1)
    assert not found.is_thin


def test_a_sparse_network_is_not_cut_into_crumbs():
    network, groups = planted(2000, group_size=500, degree=2, mixing=0.05)
    assert ami(groups, recommended(network).labels) > 0.9


def test_too_few_edges_give_the_best_partition_and_a_doubt():
    with pytest.warns(UserWarning, match="too few edges to tell"):
        assert cyclemod.communities(nx.barbell_graph(3, 0)) == [{0, 1, 2}, {3, 4, 5}]
    chain = nx.path_graph(30)
    nx.set_edge_attributes(
        chain, {(x, y): 0.01 if y % 10 == 0 else 1 for x, y in chain.edges}, "weight"
    )
    found = recommended(chain)
    assert found.is_thin
    assert ami(np.arange(30) // 10, found.labels) == pytest.approx(1)


def test_the_summary_gives_the_strength(run, flights):
    figures = run(flights, "--method", "auto", "--steps", 10**4).summary["methods"]["auto"]
    assert figures["strength"] > 4
    assert f"{figures['strength']:.1f} standard deviations" in figures["reason"]
    assert not figures["too_few_edges"]
