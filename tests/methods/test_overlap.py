import warnings

import numpy as np
import pytest
from oracles import as_sets, by_initial, exact
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod.datasets import planted, ring_chain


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


@pytest.mark.parametrize("steps", [None, 50_000])
@pytest.mark.parametrize("sizes", [[3, 3], [40, 40], [3, 3, 3], [4] * 4, [3, 5, 8, 4], [6] * 10])
def test_unit_bridges_do_not_drag_their_ends_into_the_next_ring(sizes, steps):
    network = ring_chain(sizes, 1.0)
    cycles = cyclemod.decompose(network, steps=steps) if steps else exact(network)
    found = cyclemod.find_modules(cycles, "overlap")
    assert as_sets(found) == by_initial(network)
    # An end has half of its flow on the bridge, which counts half for each ring.
    assert found.to_frame()["affiliation"]["0.1"] == approx(0.75, abs=0.02)


@pytest.mark.parametrize("count", [2, 10, 25])
def test_a_fixed_count_holds_on_many_cycles(count):
    cycles = cyclemod.decompose(planted(120, group_size=30, mixing=0.3)[0], steps=60_000)
    assert len(cycles) > 1500
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        found = cyclemod.find_modules(cycles, "overlap", modules=count)
    assert len(set(found.labels)) == found.affiliations()["module"].nunique() == count


def test_a_module_that_leads_at_no_node_is_warned_of():
    weights = [[0, 9, 1], [9, 0, 9], [1, 9, 0]]
    with pytest.warns(UserWarning, match="largest share of no node"):
        found = cyclemod.find_modules(exact(np.array(weights)), "overlap", modules=3)
    assert sorted(found.labels) == [0, 1, 2]
