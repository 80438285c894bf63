from collections import Counter

import numpy as np
import pytest
from oracles import as_sets, by_initial, determinant_weights, exact, random_digraph, walk_of
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from comparison.cases import Case, generate
from comparison.scores import score_answer
from cyclemod.datasets import barbell, planted, wheel_switch


def test_scale_damps_each_cycle_by_its_length():
    matrix, expected = random_digraph(1, 6), np.zeros((6, 6))
    for cycle, weight in determinant_weights(matrix).items():
        expected[np.ix_(cycle, cycle)] += weight * np.exp(-len(cycle) / 3) / len(cycle)
    graph = cyclemod.CommunicationGraph.of(exact(matrix), scale=3)
    assert graph.matrix().toarray() == approx(expected / expected.sum())


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_the_scan_gets_past_the_resolution_limit(method):
    network, groups = planted(600, group_size=8, degree=6, mixing=0.2)
    cycles = cyclemod.decompose(network, steps=300_000)
    plain, scanned = (
        cyclemod.find_modules(cycles, method, scale=scale) for scale in (np.inf, "auto")
    )
    assert plain.count < 65
    assert adjusted_mutual_info_score(groups, scanned.labels) > 0.95
    chosen = scanned.scan.query("chosen").iloc[0]
    assert (chosen["scale"], chosen["resolution"]) == (scanned.scale, scanned.resolution)


def test_the_scan_keeps_long_rings_whole():
    case = generate("rings", 20)
    found = cyclemod.find_modules(cyclemod.decompose(case.network()), "qbar", scale="auto")
    assert adjusted_mutual_info_score(case.levels[0], found.labels) > 0.98


def test_the_scan_finds_no_evidence_in_a_random_network(run, file):
    edges = np.argwhere(np.random.default_rng(0).random((150, 150)) < 0.05)
    path = file("".join(f"{x},{y}\n" for x, y in edges))
    result = run(path, "--scale", "auto", "--steps", 10**5, "--method", "qbar", "--resamples", 0)
    assert not result.table("scan")["chosen"].any()
    assert "better than chance" in result.message


def test_the_scan_keeps_what_the_user_fixed():
    cycles = cyclemod.decompose(planted(200, group_size=20)[0], steps=10**5)
    assert cyclemod.find_modules(cycles, scale="auto", modules=3).count == 3
    assert set(cyclemod.find_modules(cycles, scale="auto", resolution=3).scan["resolution"]) == {3}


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
        cyclemod.find_modules(cycles)
    network = barbell(6, 0.1)
    assert as_sets(
        cyclemod.find_modules(cyclemod.decompose(network, method="basis"))
    ) == by_initial(network)


def test_a_node_on_two_rings_overlaps_by_their_flow():
    rings = {3: ["hub", "a1", "a2", "a3"], 1: ["hub", "b1", "b2", "b3"]}
    edges = [(ring[k - 1], ring[k], weight) for weight, ring in rings.items() for k in range(4)]
    table = cyclemod.find_modules(exact(edges), "overlap").affiliations()
    assert table.query("node == 'hub'")["affiliation"].tolist() == approx([0.75, 0.25])
    assert table.query("node != 'hub'")["affiliation"].tolist() == approx([1] * 6)


def test_overlap_on_many_cycles():
    network, groups = planted(300, group_size=30, mixing=0.05)
    found = cyclemod.find_modules(cyclemod.decompose(network, steps=200_000), "overlap")
    assert len(found.cycles) > 1500
    assert adjusted_mutual_info_score(groups, found.labels) > 0.95
    assert found.affiliations().groupby("node")["affiliation"].sum().tolist() == approx([1] * 300)


def test_the_comparison_counts_decoys_and_scores_the_nearest_level():
    case = Case(
        None, np.array([[0, 0, 0, 1, 1, 1, -1, -1, -1, -1]]), np.array([-1] * 6 + [0, 0, 1, 1])
    )
    levels = [[0] * 10, [0, 0, 0, 1, 1, 1, 2, 2, 0, 1]]
    row = score_answer(case, {"levels": levels, "seconds": 1, "significant": [True, False, False]})
    assert (row["ami"], row["decoys_reported"]) == approx((1, 0.5))
    assert (row["decoys_significant"], row["groups_significant"]) == (0, 0.5)


def test_the_basis_of_a_tree_is_its_two_cycles():
    star = [("hub", leaf) for leaf in "ab"] + [(leaf, "hub") for leaf in "ab"]
    assert cyclemod.decompose(star, method="basis").weights == approx([0.25, 0.25])
