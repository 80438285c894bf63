from oracles import exact
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod.datasets import planted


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
