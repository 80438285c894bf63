from itertools import count
from pkgutil import resolve_name

import numpy as np
import pytest
from oracles import RING, exact, observed, weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.cycles.erasure import simulate
from cyclemod.datasets import barbell


def test_the_bootstrap_of_counts_gives_the_binomial_error():
    # The flow through a is 1 / (1 + p), with p = 0.3 estimated from 1000 steps out of a.
    cycles = exact([("a", "a", 700), ("a", "b", 300), ("b", "a", 300)])
    found = cyclemod.find_modules(cycles, "qbar", modules=2)
    intervals = cyclemod.bootstrap(found, replicates=300).intervals
    flow = intervals.query("quantity == 'flow' and index == 0").iloc[0]
    assert flow["estimate"] == approx(1 / 1.3)
    assert flow["stderr"] == approx(np.sqrt(0.3 * 0.7 / 1000) / 1.3**2, rel=0.15)


def test_the_bootstrap_of_blocks_covers_the_truth():
    weights, hits = 3 * RING + RING.T, []
    truth = weights_by_cycle(exact(weights))
    for seed in range(20):
        cycles = observed(weights, 5000, seed)
        table = cyclemod.bootstrap(cyclemod.find_modules(cycles, "cmsm"), replicates=20).intervals
        listed = list(weights_by_cycle(cycles))
        rows = table.query("quantity == 'cycle_weight'")[["index", "low", "high"]].to_numpy()
        hits += [low <= truth[listed[index]] <= high for index, low, high in rows]
    assert 0.88 < np.mean(hits) < 1


def test_the_bootstrap_needs_counts():
    with pytest.raises(cyclemod.InputError, match="counts"):
        cyclemod.bootstrap(cyclemod.find_modules(exact(barbell(3, 0.1)), "cmsm"))


def test_the_bootstrap_covers_the_truth_at_a_lag():
    chain, hits = 0.9 * np.eye(4) + 0.075 * RING + 0.025 * RING.T, []
    truth = weights_by_cycle(exact(np.linalg.matrix_power(chain, 12)))
    for seed in range(8):
        path = np.concatenate(list(simulate(cyclemod.read(chain), 20_000, seed)))
        cycles = cyclemod.decompose(cyclemod.read_sequence(path, lag=12))
        table = cyclemod.bootstrap(cyclemod.find_modules(cycles, "q"), replicates=10).intervals
        listed = list(weights_by_cycle(cycles))
        rows = table.query("quantity == 'cycle_weight'")[["index", "low", "high"]].to_numpy()
        hits += [low <= truth[listed[index]] <= high for index, low, high in rows]
    assert 0.88 < np.mean(hits) < 1


@pytest.mark.parametrize(("lag", "short"), [(1, False), (40, True)])
def test_a_block_is_short_by_its_frames_and_not_by_its_strands(run, file, lag, short):
    path = file("\n".join(map(str, np.random.default_rng(0).integers(3, size=2000))))
    result = run(path, "--sequence", "--lag", lag, "--bootstrap", 2, "--method", "q")
    assert any("block has" in said for said in result.summary["warnings"]) == short


@pytest.mark.parametrize(
    ("solver", "failing", "lost"),
    [
        ("measures.resampling.replicates.repeat", {0, 1, 2}, set()),
        ("measures.resampling.bootstrap.spectrum", {2}, {"eigenvalue"}),
        ("data.data.decompose_like", {0}, set()),
        ("data.data.decompose_like", {0, 1, 2}, {"eigenvalue", "flow"}),
    ],
)
def test_a_solver_that_fails_on_a_copy_does_not_cost_the_run(
    run, file, monkeypatch, solver, failing, lost
):
    real, calls = resolve_name(f"cyclemod.{solver}"), count()

    def fragile(*arguments):
        if next(calls) in failing:
            raise cyclemod.ConvergenceError("the solver", 1, 1.0)
        return real(*arguments)

    monkeypatch.setattr(f"cyclemod.{solver}", fragile)
    path = file("a,a,70\na,b,30\nb,a,30\n")
    result = run(path, "--exact", "--bootstrap", 3, "--method", "qbar", "--threads", 1)
    assert any("did not converge" in said for said in result.summary["warnings"])
    assert {"eigenvalue", "flow"} - set(result.table("intervals")["quantity"]) == lost
    if len(failing) == 3:
        assert (result.nodes["stability_qbar"] == 0).all()
