from collections import Counter
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from oracles import random_digraph, rotated
from pytest import approx

import cyclemod
from cyclemod.data.decomposition import decompose_like
from cyclemod.datasets import barbell

TRADE = [("a", "b", 7.6), ("b", "a", 2.8)]
SHAPES = ["any", "acyclic", "apart", "balanced"]


def opened(data, **options):
    return cyclemod.decompose(data, open=True, **options)


def edges_of(shape, seed):
    """Random edges, with self-loops and with names that an outside node might take."""
    rng = np.random.default_rng(seed)
    matrix = (rng.random((7, 7)) < 0.35) * rng.lognormal(size=(7, 7))
    matrix[0, 1] = 1
    if shape == "acyclic":
        matrix = np.triu(matrix, 1)
    if shape == "apart":  # Two open parts, and a balanced one.
        matrix[:3, 3:] = matrix[3:] = 0
        matrix[3, 4], matrix[4, 3], matrix[5, 6], matrix[6, 5] = 3, 1, 2, 2
    if shape == "balanced":
        matrix = np.zeros((7, 7))
        for length in (1, 2, 3, 5, 6):
            ring = rng.permutation(7)[:length]
            matrix[ring, np.roll(ring, 1)] += rng.random()
    names = ["outside", "7", "-1", "None", "a", "b", "c"]
    return {(names[x], names[y]): matrix[x, y] for x, y in np.argwhere(matrix)}


def listed(edges):
    return [(*edge, weight) for edge, weight in edges.items()]


def steps_of(row):
    return list(pairwise(row.nodes + row.nodes[:1] * row.closed))


def weights_of(cycles):
    return {
        (row.closed, rotated(row.nodes) if row.closed else tuple(row.nodes)): row.weight
        for row in cycles.to_frame().itertuples()
    }


def oracle(edges):
    """Weights by the walk that is absorbed outside: what enters, times a ratio of determinants."""
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(listed(edges))
    names, matrix = list(graph), nx.to_numpy_array(graph)
    received, sent = matrix.sum(axis=0), matrix.sum(axis=1)
    through = np.maximum(received, sent)
    steps, truth = matrix / through[:, None], {}
    for part in nx.weakly_connected_components(graph):
        own = [names.index(node) for node in part]

        def minor(removed, own=own):
            kept = [node for node in own if node not in removed]
            return np.linalg.det(np.eye(len(kept)) - steps[np.ix_(kept, kept)])

        entries = [x for x in own if sent[x] > received[x] + 1e-9]
        exits = [x for x in own if received[x] > sent[x] + 1e-9]
        for cycle in nx.simple_cycles(graph.subgraph(part)):
            at = [names.index(node) for node in cycle]
            if entries:  # How much of what enters ever meets the cycle.
                stopped = steps[np.ix_(own, own)] * ~np.isin(own, at)[:, None]
                meets = np.linalg.solve(np.eye(len(own)) - stopped, np.isin(own, at))
                factor = np.maximum(sent - received, 0)[own] @ meets / minor([])
            else:  # The cycles through a node add up to all that goes through it.
                factor = through[own[0]] / minor(own[:1])
            truth[True, rotated(cycle)] = steps[at, np.roll(at, -1)].prod() * minor(at) * factor
        for x in entries:
            for path in nx.all_simple_paths(graph, names[x], [names[y] for y in exits]):
                at = [names.index(node) for node in path]
                chance = steps[at[:-1], at[1:]].prod() * (1 - steps[at[-1]].sum())
                truth[False, tuple(path)] = (sent - received)[x] * chance * minor(at) / minor([])
    return truth


@pytest.mark.parametrize("kind", ["weights", "flows"])
@pytest.mark.parametrize("method", ["exact", "peeling", "sample", "trajectory"])
def test_trade_is_a_cycle_and_a_path(method, kind):
    for seed in range(4):
        steps = {"steps": 10**5, "seed": seed} if method in ("sample", "trajectory") else {}
        cycles = opened(cyclemod.read(TRADE, kind=kind), method=method, **steps)
        found, error = weights_of(cycles), 0.03 if steps else 1e-12
        assert found == approx({(True, ("a", "b")): 2.8, (False, ("a", "b")): 4.8}, rel=error)
        assert found[True, ("a", "b")] <= 2.8 * (1 + 1e-15)
        assert cycles.circulating_share == approx(5.6 / 10.4, rel=error)
        assert cycles.circulating_by_node == approx([2.8 / 7.6] * 2, rel=error)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(6))
def test_weights_match_the_oracle(shape, seed):
    edges = edges_of(shape, seed)
    truth = oracle(edges)
    assert weights_of(opened(listed(edges), method="exact")) == approx(truth, rel=1e-8)
    sampled = weights_of(opened(listed(edges), steps=2 * 10**5, seed=seed))
    assert set(sampled) <= set(truth)
    error = sum(abs(weight - sampled.get(key, 0)) for key, weight in truth.items())
    assert error < 0.04 * sum(truth.values())


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("options", [{"method": "exact"}, {"method": "peeling"}, {"steps": 10**4}])
def test_cycles_and_paths_rebuild_every_edge(shape, options):
    for seed in range(6):
        edges, rebuilt, closed = edges_of(shape, seed), Counter(), 0
        cycles = opened(listed(edges), **options)
        for row in cycles.to_frame().itertuples():
            assert row.weight <= min(edges[step] for step in steps_of(row)) * (1 + 1e-12)
            rebuilt.update(dict.fromkeys(steps_of(row), row.weight))
            closed += row.closed * row.weight * row.length
        missing = sum(abs(weight - rebuilt[edge]) for edge, weight in edges.items())
        assert missing / sum(edges.values()) == approx(cycles.flow_residual, abs=1e-12)
        assert cycles.flow_residual < (0.08 if "steps" in options else 1e-9)
        assert cycles.circulating_share == approx(closed / rebuilt.total())
        if shape in ("acyclic", "balanced"):
            assert cycles.circulating_share == (shape == "balanced")


def test_an_edge_below_the_rounding_of_its_neighbours_is_kept():
    edges = [("a", "b", 1e17), ("b", "a", 1e17), ("b", "c", 1), ("c", "d", 1)]
    expected = {(True, ("a", "b")): 1e17, (False, ("b", "c", "d")): 1}
    assert weights_of(opened(edges, method="exact")) == approx(expected)


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q", "overlap"])
def test_the_outside_ties_no_nodes_together(method):
    """Far more passes through both triangles than circulates in them."""
    rings = [(x, y, 1) for x, y in ("ab", "bc", "ca", "xy", "yz", "zx")]
    bridge = [("a", "x", 0.01), ("x", "a", 0.01)]
    passing = [(x, y, 50) for x, y in ("sb", "bt", "sy", "yt")]
    modules = cyclemod.find_modules(opened(rings + bridge + passing), method, modules=2)
    assert sorted(map(sorted, modules.communities())) == [[*"abc"], ["s"], ["t"], [*"xyz"]]


def test_a_balanced_network_keeps_the_cycles_of_its_walk():
    network = cyclemod.read(barbell(4, 0.1).weights, kind="flows")
    table = opened(network, method="exact").to_frame()
    usual = cyclemod.decompose(network, method="exact").to_frame()
    assert table["closed"].all()
    assert table["nodes"].equals(usual["nodes"])
    assert table["weight"].tolist() == approx(usual["weight"].tolist())


def test_sampling_stops_by_the_residual_of_the_observed_edges():
    for shape in SHAPES:
        cycles = opened(listed(edges_of(shape, 0)))
        assert cycles.stopped_by == "tolerance"
        assert cycles.flow_residual < 0.01


def test_a_copy_is_decomposed_openly_too():
    first, other = opened(TRADE, method="exact"), cyclemod.read([("a", "b", 1), ("b", "a", 3)])
    expected = {(True, ("a", "b")): 1, (False, ("b", "a")): 2}
    assert weights_of(decompose_like(first, other, 0)) == approx(expected)


def test_the_network_of_an_open_result_has_its_own_walk_again():
    network = opened(cyclemod.read(TRADE, kind="flows")).network
    assert cyclemod.decompose(network, method="exact").to_frame()["weight"][0] == approx(5.2)


def test_the_bootstrap_is_in_the_unit_of_the_counts():
    """All of b → a circulates, and a count of 400 has a standard error of 20."""
    cycles = opened([("a", "b", 900), ("b", "a", 400)], method="exact")
    table = cyclemod.bootstrap(cyclemod.find_modules(cycles, "qbar"), replicates=40).intervals
    row = table.set_index("quantity").loc["cycle_weight"]
    assert row["estimate"] == approx(400)
    assert row["stderr"] == approx(20, rel=0.3)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_saved_result_is_whole(tmp_path, shape):
    cycles, path = opened(listed(edges_of(shape, 1)), steps=10**4), tmp_path / "cycles.npz"
    cyclemod.save_cycles(cycles, path)
    loaded = cyclemod.load_cycles(path)
    assert loaded.to_frame().equals(cycles.to_frame())
    assert loaded.network.fingerprint == cycles.network.fingerprint
    assert (loaded.flow_residual, loaded.steps) == (cycles.flow_residual, 10**4)


def test_only_an_open_result_needs_the_new_format(tmp_path):
    path, matrix = tmp_path / "cycles.npz", random_digraph(0)
    for version, cycles in enumerate([cyclemod.decompose(matrix, steps=99), opened(TRADE)], 1):
        cyclemod.save_cycles(cycles, path)
        arrays = dict(np.load(path))
        assert f'"version": {version},'.encode() in arrays["cyclemod"].tobytes()
    np.savez(path, **arrays | {"nodes": np.full_like(arrays["nodes"], 2)})
    with pytest.raises(cyclemod.InputError, match="damaged"):
        cyclemod.load_cycles(path)


@pytest.mark.parametrize(
    ("edges", "kind", "method", "cause"),
    [
        (TRADE, "rates", "sample", "does not apply to rates=True"),
        (TRADE, "weights", "basis", "does not apply to a basis"),
        ([*TRADE, ("x", "x", 1)], "weights", "trajectory", "one trajectory cannot reach"),
        ([("a", "b", 1e308), ("a", "c", 1e308)], "weights", "sample", "too large"),
    ],
)
def test_refusals(edges, kind, method, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        opened(cyclemod.read(edges, kind=kind), method=method)
