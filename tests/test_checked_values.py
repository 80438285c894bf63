"""The closed forms and checked values for the paper's graphs, from exact weights."""

from itertools import product

import numpy as np
import pytest
from oracles import as_sets, by_initial, exact, partition_values, walk_of
from pytest import approx

import cyclemod
from cyclemod import CommunicationGraph, find_modules, score
from cyclemod.datasets import barbell, false_module, wheel_switch

N, EPSILON = 40, 0.1
W = 1 / (2 * (N + EPSILON))
BETAS = {frozenset({"o0", "o1", "i1", "i0"}), frozenset({"o5", "o6", "i6", "i5"})}


@pytest.fixture(scope="module")
def bell():
    return exact(barbell(N, EPSILON))


def weight_of_length(cycles, length):
    return cycles.weights[cycles.lengths == length]


def cores_of(modules):
    table = modules.to_frame().query("role == 'core'")
    return {frozenset(group.index) for _, group in table.groupby("module")}


def test_barbell_weights_and_pi(bell):
    assert len(bell) == 3
    assert weight_of_length(bell, N) == approx([0.0124688279] * 2, abs=5e-11)
    assert weight_of_length(bell, 2) == approx([0.00124688279], abs=5e-12)
    expected = [W * (1 + EPSILON * (name[1:] == "0")) for name in bell.network.nodes]
    assert bell.network.walk.pi == approx(expected, rel=1e-12)


def test_barbell_communication_and_cycle_graphs(bell):
    graph, at = CommunicationGraph.of(bell), bell.network.index
    links = graph.matrix()
    assert links[at["l3"], at["l17"]] == approx(W / N)
    assert links[at["l0"], at["r0"]] == approx(EPSILON * W / 2)
    assert links[at["l0"], at["l0"]] == approx(W / N + EPSILON * W / 2)
    assert links[at["l1"], at["r1"]] == 0
    bridge, ring = graph.lengths.argmin(), graph.lengths.argmax()
    assert graph.cycle_graph()[ring, bridge] == approx(W * EPSILON / (1 + EPSILON))
    assert cyclemod.spectrum(graph).values[:4] == approx([1, 0.9977, 0.0886, 0], abs=5e-5)


def test_barbell_scores(bell):
    rings = score(bell, by_initial(bell.network))
    assert (rings.q, rings.qbar) == approx((0.4975062344, 0.4987531172), abs=5e-11)


def test_splitting_a_ring_raises_q_and_lowers_qbar():
    cycles = exact(barbell(8, 0.1))
    rings = {name: name[0] for name in cycles.network.nodes}
    whole = score(cycles, rings)
    split = score(cycles, rings | {f"l{k}": "half" for k in range(4, 8)})
    assert split.q - whole.q == approx(0.00152416, abs=5e-9)
    assert split.qbar - whole.qbar == approx(-0.12193263, abs=5e-9)


@pytest.mark.parametrize("method", ["cmsm", "qbar"])
def test_cycle_methods_find_the_barbell_rings(bell, method):
    assert as_sets(find_modules(bell, method)) == by_initial(bell.network)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("n", "sizes", "q"), [(8, [4] * 4, 0.490703), (40, [8] * 10, 0.772815)])
def test_q_max_cuts_the_barbell_into_chains(n, sizes, q, seed):
    modules = find_modules(exact(barbell(n, 0.1)), "q", seed=seed)
    assert modules.q == approx(q, abs=5e-7)
    assert list(modules.summary()["size"]) == sizes


@pytest.mark.parametrize(
    ("p", "beta", "ring", "long", "eigenvalues", "qbar"),
    [
        (0.3, 0.01189, 0.03628, 0.00640, [0.748, 0.195], 0.3628),
        (0.5, 0.02679, 0.02679, 0.00893, [0.600, 0.375], 0.2679),
        (0.7, 0.05129, 0.01681, 0.00905, [0.595, 0.468], 0.1681),
    ],
)
def test_wheel_table(p, beta, ring, long, eigenvalues, qbar):
    cycles = exact(wheel_switch(10, p))
    assert len(cycles) == 6
    for length, weight in ((4, beta), (10, ring), (14, long)):
        assert weight_of_length(cycles, length) == approx([weight] * 2, abs=5e-6)
    values = cyclemod.spectrum(CommunicationGraph.of(cycles)).values
    assert values[1:3] == approx(eigenvalues, abs=5e-4)
    assert score(cycles, by_initial(cycles.network)).qbar == approx(qbar, abs=5e-5)


@pytest.mark.parametrize(("method", "best", "optima"), [("qbar", 0.2657, 2), ("q", 0.3966, 44)])
def test_wheel_bisections_against_all_of_them(method, best, optima):
    cycles = exact(wheel_switch(10, 0.7))
    matrix = CommunicationGraph.of(cycles).matrix().toarray()
    if method == "q":
        matrix = walk_of(cycles.network.weights.toarray())[2]
    bisections = np.asfortranarray((np.arange(2**19)[:, None] >> np.arange(20) & 1).astype(np.int8))
    values = partition_values(matrix, bisections)
    assert values.max() == approx(best, abs=5e-5)
    assert np.count_nonzero(values > values.max() - 1e-12) == optima
    assert getattr(find_modules(cycles, method, modules=2), method) == approx(values.max())


def test_wheel_affiliations_are_one_half_off_the_cores():
    cycles = exact(wheel_switch(10, 0.7))
    modules = find_modules(cycles, "cmsm")
    assert cores_of(modules) == BETAS
    assert list(modules.to_frame().query("role == 'transition'")["affiliation"]) == approx(
        [0.5] * 12
    )
    table = modules.affiliations().pivot_table("affiliation", "node", "module", fill_value=0)
    assert score(cycles, table).qbar == approx(0.2052, abs=5e-5)


@pytest.mark.parametrize("n", [10, 20, 40])
def test_wheel_weights_cross_at_one_half(n):
    cycles = exact(wheel_switch(n, 0.5))
    assert weight_of_length(cycles, 4) == approx(weight_of_length(cycles, n), rel=1e-12)


@pytest.mark.parametrize(("n", "p"), list(product([10, 20, 40], [0.1, 0.5, 0.501, 0.6, 0.9])))
def test_cmsm_switches_the_wheel_at_one_half(n, p):
    cycles = exact(wheel_switch(n, p))
    cores = cores_of(find_modules(cycles, "cmsm"))
    betas = {frozenset(f"{side}{a + k}" for side in "oi" for k in (0, 1)) for a in (0, n // 2)}
    assert cores == (by_initial(cycles.network) if p <= 0.5 else betas)


def test_only_q_max_reports_the_one_way_group():
    cycles = exact(false_module(5))
    by_q = find_modules(cycles, "q")
    assert as_sets(by_q) == by_initial(cycles.network)
    assert by_q.return_share[by_q.labels[cycles.network.index["c2"]]] == 0
    assert {
        "".join({name[0] for name in core}) for core in cores_of(find_modules(cycles, "cmsm"))
    } == {
        "a",
        "b",
    }
