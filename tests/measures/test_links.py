import networkx as nx
import numpy as np
import pytest
from pytest import approx

import cyclemod


def cliques(count, size=5):
    return [
        ((k, x), (k, y), 10.0)
        for k in range(count)
        for x in range(size)
        for y in range(size)
        if x != y
    ]


def ring_of_cliques(count, forward, backward):
    steps = [((k, 0), ((k + 1) % count, 0)) for k in range(count)]
    links = [(x, y, forward) for x, y in steps] + [(y, x, backward) for x, y in steps]
    return cliques(count) + links


def test_links_are_sums_of_the_weights_and_of_the_steady_flow():
    edges = [*ring_of_cliques(4, 1.0, 0.25), ((0, 1), (2, 3), 0.7)]
    result = cyclemod.analyse(edges, method="auto", steps=10**4)
    module, graph = result.nodes["module"].to_dict(), nx.DiGraph()
    graph.add_weighted_edges_from(edges)
    pi = nx.pagerank(graph, alpha=1, tol=1e-14, max_iter=10**6)
    observed, flow = np.zeros((2, 4, 4))
    for x, y, weight in edges:
        observed[module[x], module[y]] += weight
        flow[module[x], module[y]] += pi[x] * weight / graph.out_degree(x, "weight")
    links = result.links
    pairs = links["source"], links["target"]
    assert len(links) == 9
    assert links["observed"].tolist() == approx(observed[pairs])
    assert links["observed_net"].tolist() == approx((observed - observed.T)[pairs])
    assert links["flow"].tolist() == approx(flow[pairs])
    assert links["net"].tolist() == approx((flow - flow.T)[pairs])


@pytest.mark.parametrize(("count", "error"), [(3, 1e-9), (9, 0.03)], ids=["solved", "sampled"])
def test_the_cycle_round_a_ring_of_modules_carries_its_net_flow(count, error):
    result = cyclemod.analyse(ring_of_cliques(count, 1.0, 0.25), method="auto", flows=True)
    cycles = result.module_cycles
    assert list(cycles) == list(result.cycles)
    turn = cycles[cycles["length"] == count].iloc[0]
    assert turn["net"] == approx(0.75, rel=error)
    assert turn["affinity"] == approx(count * np.log(4))


def test_a_reversible_network_has_no_net_flow_between_modules():
    result = cyclemod.analyse(ring_of_cliques(4, 0.3, 0.3), method="auto")
    assert (result.links["net"] == 0).all()
    assert result.module_cycles["net"].tolist() == approx([0] * 6, abs=1e-12)


def test_a_tiny_component_does_not_outweigh_the_large_one():
    edges = [*ring_of_cliques(3, 1.0, 1.0), ("p", "q", 1e-6), ("q", "p", 1e-6)]
    assert cyclemod.analyse(edges, method="auto").links["flow"].tolist() == approx([1 / 606] * 6)


def test_hubs_that_join_modules_outrank_a_remote_node_between_them():
    hub, far = (0, 0), "island"
    edges = cliques(3) + [(hub, (k, x), 1.0) for k in (1, 2) for x in range(2)]
    edges += [(far, (1, 4), 0.2), (far, (2, 4), 0.1)]
    nodes = cyclemod.analyse(edges, method="auto").nodes
    assert nodes["bridge"].idxmax() == hub
    bridge = nodes["bridge"].to_dict()
    assert (bridge[hub], bridge[far], bridge[0, 3]) == approx((2 / 4.1, 0.05 / 4.1, 0))


def test_a_network_without_a_cycle_has_only_observed_links():
    edges = [edge for edge in cliques(2, 8) if edge[0] < edge[1]] + [((0, 7), (1, 0), 2.0)]
    result = cyclemod.analyse(edges, method="auto")
    assert result.links[["observed", "flow", "net"]].to_numpy().tolist() == [[2, 0, 0]]
    assert result.module_cycles.empty
