import numpy as np

import cyclemod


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


def test_several_files_are_several_trajectories(run, file):
    result = run(file("a\nb\na\n", "one"), file("c\nd\nc\n", "two"), "--sequence", "--method", "q")
    assert result.summary["edges"] == 4
    assert result.table("frames")["trajectory"].tolist() == ["one"] * 3 + ["two"] * 3
