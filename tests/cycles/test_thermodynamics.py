import json
from fractions import Fraction
from itertools import product
from math import log, prod

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import exact, rotated, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.datasets import barbell


def diagrams(rates, roots):
    """Sum the rate products of all forests that flow into `roots`, in exact arithmetic."""
    others, total = [x for x in range(len(rates)) if x not in roots], 0
    for targets in product(range(len(rates)), repeat=len(others)):
        edges = list(zip(others, targets, strict=True))
        if nx.is_directed_acyclic_graph(nx.DiGraph(edges)):
            total += prod(Fraction(rates[edge]) for edge in edges)
    return total


def hill(rates, cycle):
    """Return the one-way flux of a cycle: its rate product times its flux diagrams, over Σ."""
    along = prod(Fraction(rates[edge]) for edge in zip(cycle, np.roll(cycle, -1), strict=True))
    return along * diagrams(rates, cycle) / sum(diagrams(rates, [x]) for x in range(len(rates)))


@pytest.mark.parametrize("states", [3, 4])
@pytest.mark.parametrize("seed", range(5))
def test_net_fluxes_equal_hills_closed_form(states, seed):
    rates = 10 ** np.random.default_rng(seed).uniform(-5, 5, (states, states)) * (
        1 - np.eye(states)
    )
    rates[0, 1], rates[2, 1] = 1e5, 1e-5
    table = exact(cyclemod.read(rates, kind="rates")).to_frame()
    assert len(table) == {3: 5, 4: 20}[states]
    for row in table.itertuples():
        forward, backward = hill(rates, row.nodes), hill(rates, row.nodes[::-1])
        assert row.weight == approx(float(forward), rel=1e-9, abs=0)
        assert row.net == approx(float(forward - backward), rel=1e-9, abs=0)
        assert row.affinity == approx(log(forward / backward), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("diagonal", [0, -3])
def test_a_rate_matrix_from_the_command(run, file, diagonal):
    rates = np.array([[0, 2, 1], [1, 0, 2], [2, 1, 0]]) + diagonal * np.eye(3)
    result = run(file(pd.DataFrame(rates, list("abc"), list("abc")).to_csv()), "--rates", "--exact")
    cycles = result.table("cycles").set_index("nodes").loc[json.dumps(list("abc"))]
    assert (cycles["net"], cycles["affinity"]) == approx((1 / 3, log(8)))
    assert result.summary["entropy_production"] == approx(log(2))


def test_a_sample_knows_the_affinity_of_a_cycle_whose_reversal_it_missed():
    ring = np.roll(np.eye(4), 1, axis=1)
    sample = cyclemod.decompose(1000 * ring + ring.T, steps=10**4)
    affinities = weights_by_cycle(sample, "affinity")
    assert rotated([3, 2, 1, 0]) not in affinities
    assert affinities[0, 1, 2, 3] == approx(4 * log(1000))
    assert np.isinf(exact(barbell(3, 1)).to_frame().query("length == 3")["affinity"]).all()
