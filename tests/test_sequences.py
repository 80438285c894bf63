import numpy as np
import pandas as pd
import pytest
from oracles import erased_counts, weights_by_cycle
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod.cycles import erasure
from cyclemod.output import frames as frames_file
from cyclemod.series.examples import lorenz, two_centres


def steps_of(data, **options):
    network = cyclemod.read_sequence(data, **options).network
    counts = network.weights.todok()
    return {f"{network.nodes[x]}{network.nodes[y]}": count for (x, y), count in counts.items()}


def test_no_step_crosses_a_gap_or_joins_two_trajectories(file, tmp_path):
    np.save(tmp_path / "gap.npy", np.array([0, 1, -1, 2, 0]))
    expected = {"01": 1, "20": 1}
    assert steps_of(tmp_path / "gap.npy") == expected
    assert steps_of([[0, 1], [2, 0]]) == expected
    assert steps_of(file("0\n1\n\n2\n0\n")) == expected
    assert steps_of(file("t,s\n1,0\n2,1\n3,\n4,2\n5,0\n"), column="s") == expected
    assert steps_of(file("run,s\na,0\nb,2\na,1\nb,0\n"), column="s", trajectory="run") == expected


def test_lag_and_loops():
    assert steps_of(list("aabbc"), lag=2) == {"ab": 2, "bc": 1}
    assert steps_of(list("aabbc"), loops="drop") == {"ab": 1, "bc": 1}


@pytest.mark.parametrize("loops", ["keep", "drop"])
def test_cycles_are_those_of_plain_erasure(loops):
    runs = [np.random.default_rng(seed).integers(5, size=300).tolist() for seed in range(3)]
    counts = sum(map(erased_counts, runs), start=erased_counts([]))
    steps = 3 * 299
    if loops == "drop":
        steps -= sum(counts.pop((state,)) for state in range(5))
    closed = sum(len(cycle) * count for cycle, count in counts.items())
    cycles = cyclemod.decompose(cyclemod.read_sequence(runs, loops=loops))
    assert weights_by_cycle(cycles) == approx({cycle: n / closed for cycle, n in counts.items()})
    assert cycles.unfinished == approx(1 - closed / steps)


def test_frames_has_a_row_for_each_input_row(run, file, monkeypatch):
    monkeypatch.setattr(frames_file, "CHUNK", 3)
    table = 'run,s\nA,x\nB,"y,1"\nA,"y,1"\nB,x\nA,x\nB,\nB,end\n'
    result = run(file(table), "--sequence", "--column", "s", "--trajectory", "run")
    assert (result.folder / "frames.csv").read_text().splitlines() == [
        "trajectory,frame,node,cmsm,qbar,q",
        *("A,0,x,0,0,0", 'B,0,"y,1",0,0,0', 'A,1,"y,1",0,0,0', "B,1,x,0,0,0", "A,2,x,0,0,0"),
        *("B,2,,,,", "B,3,end,,,"),
    ]


def test_several_files_are_several_trajectories(run, file):
    result = run(file("a\nb\na\n", "one"), file("c\nd\nc\n", "two"), "--sequence")
    assert result.summary["edges"] == 4
    assert result.table("frames")["trajectory"].tolist() == ["one"] * 3 + ["two"] * 3


def test_dwell_and_passage_times(run, file):
    # After the first stay, cut short, the stays last 20, 10, 40 and 30 frames; the last is cut too.
    states = "ab" * 50 + "cd" * 10 + "ab" * 5 + "cd" * 20 + "ab" * 15 + "cd" * 3
    result = run(file("\n".join(states)), "--sequence", "--method", "qbar", "--modules", 2)
    assert result.nodes["qbar"].to_dict() == {"a": 0, "b": 0, "c": 1, "d": 1}
    dwell = result.table("dwell_times")[["stays", "mean", "longest"]]
    assert dwell.to_numpy().tolist() == [[2, 20, 30], [2, 30, 40]]
    passages = result.table("passage_times")[["source", "target", "passages", "mean"]]
    assert passages.to_numpy().tolist() == [[0, 1, 2, 20], [1, 0, 2, 30]]


def test_floats_need_states(run, file):
    result = run(file("x\n0.5\n1.25\n0.75\n"), "--sequence")
    assert result.status == 2
    assert "--states" in result.message


def test_quantile_bins_are_equally_full():
    values = np.random.default_rng(0).lognormal(size=1000)
    states = cyclemod.read_sequence(values, states=4).frames
    assert states.tolist() == pd.qcut(values, 4, labels=False).tolist()


@pytest.mark.parametrize("loops", ["keep", "drop"])
def test_two_centres(run, file, loops):
    series = two_centres(20_000, seed=1)
    options = ("--column", "x", "--column", "y", "--states", 24, "--loops", loops)
    result = run(file(series.to_csv(index=False)), "--sequence", *options, "--method", "cmsm")
    assert adjusted_mutual_info_score(series["centre"], result.table("frames")["cmsm"]) >= 0.9
    assert "series.png" in result.summary["files"]


def test_the_scan_does_not_cut_a_thick_ring_into_arcs():
    frames = cyclemod.read_sequence(two_centres(30_000), column=["x", "y"], states=100)
    assert cyclemod.find_modules(cyclemod.decompose(frames), "qbar", scale="auto").count == 2


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_three_sticky_states_are_three_modules(method):
    chain = cyclemod.read(np.array([[0.99, 0.01, 0], [0.005, 0.99, 0.005], [0, 0.01, 0.99]]))
    observed = cyclemod.read_sequence(np.concatenate(list(erasure.simulate(chain, 50_000, 0))))
    for data in (chain, observed):
        assert cyclemod.find_modules(cyclemod.decompose(data), method).count == 3


def test_lorenz_obeys_its_moment_identities():
    x, y, z = lorenz(20_000).to_numpy().T
    assert (x * y).mean() == approx((x * x).mean(), rel=0.01)
    assert (x * y).mean() == approx(8 / 3 * z.mean(), rel=0.01)
