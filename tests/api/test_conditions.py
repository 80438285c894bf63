import itertools

import numpy as np
import pandas as pd
import pytest
from conftest import TRIANGLES
from oracles import hopping_ring, markov_chain
from pytest import approx
from scipy.stats import fisher_exact

import cyclemod
from cyclemod._utils.arrays import Sparse
from cyclemod._utils.messages import collected
from cyclemod.data.series.kinetics.rates import ranked, rate_changes
from cyclemod.datasets import driven_ring

BEFORE = hopping_ring(5, 0.01, 0.02)
AFTER = BEFORE.copy()
AFTER[2, [2, 3]] += [-0.03, 0.03]


def compared(first, second, **options):
    with collected():
        return cyclemod.compare(first, second, sequence=True, method="auto", **options)


@pytest.fixture
def files(file):
    runs = {
        "control.txt": markov_chain(BEFORE, 40_000, 1),
        "drug.txt": markov_chain(AFTER, 40_000, 2),
    }
    return [file("".join(f"s{k}\n" for k in states), name) for name, states in runs.items()]


def test_one_command_names_the_rate_that_was_raised(run, files):
    result = run(*files, "--sequence", "--lag", "auto", "--dt", 0.5, command="compare")
    table = result.table("rate_changes")
    assert table.query("changed")[["source", "target"]].to_numpy().tolist() == [["s2", "s3"]]
    assert table["low"][0] < 4 < table["high"][0]
    assert table["second"][0] == approx(0.04 / 0.5, rel=0.15)
    assert "s2     s3" in result.printed
    assert result.table("populations")[["first", "second"]].sum().tolist() == approx([1, 1])
    assert set(result.table("frames")["trajectory"]) == {"control.txt", "drug.txt"}


def test_each_of_several_series_is_compared_with_the_one_before():
    series = [markov_chain(chances, 40_000, k) for k, chances in enumerate([BEFORE, BEFORE, AFTER])]
    with collected():
        changes = cyclemod.compare(*series, sequence=True, method="auto", names=list("abc"))
    assert changes.changed_rates[["after", "source", "target"]].to_numpy().tolist() == [
        ["c", "2", "3"]
    ]


def test_two_runs_on_the_same_states_name_it_too(run, files):
    folders = [run(path, "--sequence", "--method", "auto", out=path.stem).folder for path in files]
    first = run(*folders, command="compare").table("rate_changes").iloc[0]
    assert (first["source"], first["target"], first["changed"]) == ("s2", "s3", True)


def test_equal_conditions_show_no_change_even_if_steps_come_in_bursts():
    """A hidden state makes one transition frequent for a while, and then rare."""
    hidden = np.array([[0.7, 0.3, 0], [0.3, 0.699, 0.001], [0, 0.002, 0.998]])
    pairs = (
        [markov_chain(hidden, 50_000, 2 * k + side).clip(0, 1) for side in (0, 1)]
        for k in range(10)
    )
    assert sum(compared(*pair).rates["changed"].any() for pair in pairs) <= 1


def test_measurements_are_compared_between_shared_modules():
    weak, strong = (driven_ring(60_000, force=force, barrier=3)[["angle"]] for force in (0, 3))
    result = compared(
        [weak[:30_000], weak[30_000:]], strong, periodic="angle", states=30, lag="auto"
    )
    frames = result.pooled.frames.assign(angle=pd.concat([weak, strong])["angle"].to_numpy())
    well = frames.groupby("module")["angle"].agg(
        lambda own: (own * 2 / np.pi).round().mod(4).mode()[0]
    )
    risen = result.rates.query("changed and ratio > 1")
    assert len(risen) == 4
    assert ((well[risen["target"]].to_numpy() - well[risen["source"]].to_numpy()) % 4 == 1).all()


def test_options_and_files_need_the_flag(run, files):
    assert "--lag needs --sequence" in run(*files, "--lag", 2, command="compare").message
    assert "pass --sequence" in run(*files, command="compare").message


def test_a_later_comparison_removes_only_the_tables_of_the_earlier(run, file, files):
    folders = [run(file(TRIANGLES), "--exact", out=name).folder for name in "ab"]
    folder = run(*folders, command="compare").folder
    mine = file("mine", "out/populations.csv")
    assert run(*folders, command="compare").status == 0
    assert mine.read_text() == "mine"
    mine.unlink()
    run(*files, "--sequence", "--method", "auto", command="compare")
    assert not (folder / "moved_nodes.csv").exists()


def rates_of(first, second):
    """Compare two series that are given as counts of steps between two states."""
    blocks = ([Sparse(np.array(counts, float))] for counts in (first, second))
    table = rate_changes(*blocks, np.array(["a", "b"]), "states", lag=1, dt=1)
    return table.query("source == 'a'").iloc[0], ranked([table]).query("source == 'a'").iloc[0]


@pytest.mark.parametrize(("first", "second"), [(0, 3), (5, 20), (40, 2), (300, 380), (7, 7)])
def test_the_test_is_fishers(first, second):
    table = [[first, 500 - first], [second, 400 - second]]
    raw, _ = rates_of(*([[stays, jumps], [0, 0]] for jumps, stays in table))
    tails = (fisher_exact(table, side).pvalue for side in ("less", "greater"))
    assert raw["p_value"] == approx(min(2 * min(tails), 1))
    assert raw["low"] <= raw["ratio"] <= raw["high"]
    assert (raw["p_value"] < 0.05) == (not raw["low"] <= 1 <= raw["high"])


@pytest.mark.parametrize("jumps", [0, 1, 5])
def test_one_jump_is_never_a_change(jumps):
    for sides in itertools.permutations([[[10**6, jumps], [0, 0]], [[20, 1], [0, 0]]]):
        assert not rates_of(*sides)[1]["changed"]
    assert rates_of([[10**6, jumps], [0, 0]], [[20, 3], [0, 0]])[1]["changed"]


def test_rare_jumps_give_few_false_changes():
    """The first series is a hundred times as long, so one jump in the second looks like much."""
    rng, false = np.random.default_rng(0), 0
    for first, second in zip(rng.poisson(10, 200), rng.poisson(0.1, 200), strict=True):
        false += rates_of([[10**5, first], [1, 9]], [[10**3, second], [1, 9]])[1]["changed"]
    assert false <= 10


def test_the_page_shows_the_counts_and_the_test(run, files):
    result = run(*files, "--sequence", "--method", "auto", command="compare")
    page, first = (result.folder / "compare.html").read_text(), result.table("rate_changes").iloc[0]
    assert "exact test" in page
    assert f">{first['count_second']}<" in page


def test_series_with_different_clocks_show_no_change(run, file):
    states = markov_chain(BEFORE, 30_000, 1)
    table = pd.DataFrame({"time": 2 * np.arange(len(states)), "state": states})
    paths = [file(table[::every].to_csv(index=False), f"{every}.csv") for every in (1, 3)]
    together = run(*paths, "--sequence", "--column", "state", command="compare")
    assert "different clocks" in together.message
    folders = [run(path, "--sequence", "--method", "auto", out=path.stem).folder for path in paths]
    apart = run(*folders, command="compare")
    assert "2 time units apart, and those of the second 6" in apart.message
    assert "rate_changes.csv" not in apart.summary["files"]
