"""Each verdict is right on true measurements, and changes on wrong ones."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from common.pages import render
from cyclemod import datasets, find_modules
from paper.answers import run
from paper.claims import (
    algorithm,
    barbell,
    claims_table,
    identities,
    large_wheels,
    one_way,
    simulations,
    thresholds,
    wheel,
)
from paper.claims.claim import NO_CAUSE, close
from paper.examples import exact, irregular
from paper.wheel import wheel_cycles

LIMIT = pd.DataFrame({"n": [10, 20, 40, 80, 160], "p": [0.5874, 0.6088, 0.6186, 0.6232, 0.6255]})


def switch_points(cmsm=(0.5, 0.5), free=0.4907, two=0.5874):
    rows = [(n, "CMSM", p) for n, p in zip((10, 20), cmsm, strict=False)]
    rows += [(10, "Q̄-max", free), (10, "Q̄-max, m = 2", two)]
    return pd.DataFrame(rows, columns=["n", "criterion", "p"])


def table_one(**wrong):
    xi = {"process": "ξ", "markov": False, "stays_in_ring": 0.9887, "stays_after_bridge": 1.0}
    rows = [{"process": name, "markov": True, "detailed_balance": name != "X"} for name in "XξZζ"]
    rows[1] |= xi | wrong
    return pd.DataFrame(rows)


def false_module():
    return one_way.false_module(exact(datasets.false_module(4)))


def verdicts(claims):
    return [claim.verdict for claim in claims]


def wrong_barbell(n, epsilon):
    """The bridge is too strong, and a heavy shortcut leads back in one ring."""
    rings = [(f"{side}{k}", f"{side}{(k + 1) % n}", 1) for side in "lr" for k in range(n)]
    bridge = [("l0", "r0", 3 * epsilon), ("r0", "l0", 3 * epsilon)]
    return datasets.network_of([*rings, *bridge, ("l3", "l2", 50)])


def wrong_wheel(n, p):
    """One more edge joins the rings."""
    network = datasets.wheel_switch(n, p)
    edges = network.weights.tocoo()
    ends = network.nodes[edges.row], network.nodes[edges.col]
    return exact(datasets.network_of([*zip(*ends, edges.data, strict=True), ("i3", "o2", 2)]))


def complete(size):
    return datasets.network_of([(x, y, 1) for x, y in permutations(range(size), 2)])


def wrong_weights(network):
    """They are the right cycles, and the first has half as much weight again."""
    cycles = exact(network)
    return replace(cycles, weights=cycles.weights * np.where(np.arange(len(cycles)), 1, 1.5))


class WrongWalks(identities.Walks):
    @classmethod
    def of(cls, cycles):
        walks = super().of(cycles)
        rolled = {name: np.roll(getattr(walks, name), 1, axis=0) for name in walks._fields[-2:]}
        return walks._replace(**rolled)


def other_method(cycles, variant):
    return run(cycles, "Q̄-max" if variant == "Q-max" else "Q-max")


#: A group of claims, its module, and faults that between them must change all of its verdicts.
FAULTS = [
    (identities.decomposition, identities, {"exact": wrong_weights}),
    (identities.lemmas, identities, {"Walks": WrongWalks}),
    (
        identities.alternatives,
        identities,
        {
            "decompose": lambda network, method: exact(network),
            "exact": lambda _: exact(complete(5)),
        },
    ),
    (identities.symmetrizing, identities, {"network_of": lambda edges: irregular()}),
    (simulations.convergence, simulations, {"exact": wrong_weights}),
    (simulations.driven_by_cycles, simulations, {"exact": wrong_weights, "Walks": WrongWalks}),
    (simulations.transport, simulations, {"exact": wrong_weights}),
    (wheel.committors, wheel, {"wheel_cycles": wrong_wheel}),
    (large_wheels.over_sizes, large_wheels, {"run": lambda cycles, variant: run(cycles, "CMSM")}),
    (large_wheels.third_answer, large_wheels, {"run": other_method}),
    (barbell.closed_forms, barbell, {"barbell": wrong_barbell}),
    (barbell.behaviour, barbell, {"barbell": wrong_barbell, "run": other_method}),
    (barbell.errata, barbell, {"barbell": wrong_barbell, "run": other_method}),
    (wheel.exact_values, wheel, {"wheel_cycles": wrong_wheel}),
    (wheel.bisections, wheel, {"wheel_cycles": wrong_wheel}),
    (
        wheel.partitions,
        wheel,
        {
            "wheel_cycles": lambda n, p: wheel_cycles(n, 0.3),
            "run": lambda cycles, variant: run(cycles, "CMSM"),
        },
    ),
    (false_module, one_way, {"run": other_method}),
    (algorithm.loop_erasure, algorithm, {"erased_steps": lambda path, **_: []}),
    (algorithm.cost, algorithm, {"_comparisons": lambda path: len(path) ** 3}),
    (algorithm.entropy, algorithm, {"entropy_production": lambda *_: 0.3}),
]


@pytest.fixture(scope="module")
def table():
    """As small a run as a config can ask for: one wheel, and a short barbell."""
    cycles = exact(datasets.false_module(4))
    return claims_table(switch_points(cmsm=[0.5]), LIMIT[:1], table_one(), cycles, 8, 0.1)


@pytest.mark.parametrize(("group", "module", "faults"), FAULTS, ids=[f[0].__name__ for f in FAULTS])
def test_every_verdict_changes_with_a_wrong_measurement(table, monkeypatch, group, module, faults):
    right, changed = table.set_index("claim")["verdict"], set()
    for name, fault in faults.items():
        with monkeypatch.context() as patch:
            patch.setattr(module, name, fault)
            claims = list(group())
        changed |= {claim.claim for claim in claims if claim.verdict != right[claim.claim]}
    assert changed == {claim.claim for claim in claims}


def test_the_verdicts_of_a_small_run(table):
    old_columns = ["claim", "paper", "measured", "verdict", "why"]
    assert list(table) == [*old_columns, "source", "section", "figure", "statement"]
    assert table["claim"].is_unique
    assert table["section"].all()
    assert table.groupby(["source", "verdict"]).size().to_dict() == {
        ("ours", "passed"): 10,
        ("paper", "reproduced"): 40,
        ("paper", "corrected"): 9,
        ("paper", "differs"): 2,
        ("paper", "untested"): 1,
    }
    assert table["paper"].str.startswith("not stated").equals(table["source"] == "ours")


def test_the_page_shows_our_checks_apart(table):
    page = render("claims.html", title="Claims", claims=table.to_dict("records"))
    theirs, ours = page.split("Our own checks")
    assert (theirs.count("<td>reproduced"), theirs.count("<td>passed")) == (40, 0)
    assert (ours.count("<td>reproduced"), ours.count("<td>passed")) == (0, 10)


@pytest.mark.parametrize(
    "wrong", [{"markov": True}, {"stays_in_ring": 0.98}, {"stays_after_bridge": 0.99}]
)
def test_memory_needs_each_of_its_measurements(wrong):
    assert verdicts(barbell.memory(table_one(**wrong), 8, 0.1)) == ["differs"]


def test_the_table_of_processes_needs_both_tests():
    assert verdicts(simulations.table_one(table_one())) == ["reproduced"] * 2
    wrong = table_one(markov=True, detailed_balance=False)
    assert verdicts(simulations.table_one(wrong)) == ["differs"] * 2


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        (switch_points(), ["reproduced", "corrected"]),
        (switch_points(cmsm=[0.52], free=0.55), ["differs", "reproduced"]),
        (switch_points(cmsm=[0.48], two=0.495), ["differs", "differs"]),
        (switch_points(cmsm=[np.nan], free=np.nan), ["differs", "differs"]),
    ],
)
def test_the_rings_up_to_a_half(points, expected):
    assert verdicts(thresholds.up_to_half(points)) == expected


@pytest.mark.parametrize(
    ("cmsm", "limit", "expected"),
    [
        ([0.5, 0.5], LIMIT, ["corrected", "reproduced"]),
        ([0.5, 0.52], LIMIT.assign(p=0.63), ["reproduced", "differs"]),
        ([0.5, np.nan], LIMIT.assign(p=LIMIT["p"] - 0.02), ["differs", "differs"]),
        ([0.5], LIMIT[:1], ["differs", "untested"]),
    ],
)
def test_the_thresholds_over_sizes(cmsm, limit, expected):
    assert verdicts(thresholds.over_sizes(switch_points(cmsm), limit)) == expected


def test_a_cause_is_named_only_if_the_measurement_shows_it():
    for limit, explained in ((LIMIT, True), (LIMIT.assign(p=[0.5, 0.9, 0.2, 0.7, 0.63]), False)):
        threshold, _ = thresholds.over_sizes(switch_points(), limit)
        assert (threshold.why != NO_CAUSE) == explained


def test_missing_the_false_module_is_not_enough(monkeypatch):
    """A method that finds nothing does not report C₃ either."""

    def one_module(cycles, variant):
        return find_modules(cycles, "qbar", modules=1)

    monkeypatch.setattr(one_way, "run", one_module)
    assert verdicts(false_module()) == ["differs", "differs", "failed"]


@pytest.mark.parametrize("measured", [[], [1], [1, 1, 1], [1, np.nan]])
def test_missing_values_do_not_agree(measured):
    assert not close(measured, [1, 1])
