import numpy as np
import pytest
from oracles import (
    exact,
    network_of,
    random_digraph,
    walk_of,
)
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell


@pytest.mark.parametrize("seed", range(10))
def test_both_forms_of_entropy_production_agree(seed):
    matrix = random_digraph(seed, reversible_edges=True)
    flow, cycles = walk_of(matrix)[2], exact(network_of(matrix))
    edges = matrix > 0
    expected = (flow[edges] * np.log(flow[edges] / flow.T[edges])).sum()
    assert cyclemod.entropy_production(cycles) == approx(expected, abs=1e-12)
    assert cyclemod.entropy_production(cycles, "cycles") == approx(expected, abs=1e-12)


@pytest.mark.parametrize("form", ["edges", "cycles"])
def test_entropy_production_at_its_extremes(form):
    matrix = random_digraph(0, 6)
    assert cyclemod.entropy_production(exact(network_of(matrix + matrix.T)), form) == approx(
        0, abs=1e-20
    )
    assert cyclemod.entropy_production(exact(barbell(4, 0.1)), form) == np.inf


@pytest.mark.parametrize("seed", range(5))
def test_entropy_production_splits_by_cycle_and_by_module(seed):
    cycles = exact(cyclemod.read(random_digraph(seed, 6, reversible_edges=True), kind="rates"))
    total, parts = cyclemod.entropy_production(cycles), cycles.to_frame()["entropy_production"]
    assert (parts >= 0).all()
    assert parts.sum() == approx(total)
    modules = cyclemod.find_modules(cycles, "qbar", modules=3)
    assert modules.summary()["entropy_production"].sum() == approx(total)


def test_only_the_driven_module_produces_entropy():
    weights = np.kron(np.eye(2), 1 - np.eye(3))
    weights[[0, 1, 2], [1, 2, 0]] = 3
    weights[0, 3] = weights[3, 0] = 0.01
    cycles = exact(weights)
    parts = cyclemod.find_modules(cycles, "qbar").summary()["entropy_production"]
    assert parts.tolist() == approx([cyclemod.entropy_production(cycles), 0])
