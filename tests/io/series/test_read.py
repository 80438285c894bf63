import numpy as np
import pandas as pd
import pytest

import cyclemod
from cyclemod._utils.messages import collected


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


def heard(data, **options):
    """Return the steps, and all warnings as one text."""
    with collected() as messages:
        return steps_of(data, **options), " ".join(messages.warnings)


def lines(text):
    return text.replace(";", "\n") + "\n"


ROWS = "0 1 4 7;1 2 5 8;2 1 6 9"
LEGENDS = '@ s0 legend "d1";@ s1 legend "d2";@ s2 legend "d3"'


@pytest.mark.parametrize(
    "head",
    [
        "#! FIELDS time d1 d2 d3",
        "#! FIELDS time d1 d2 d3;#! SET min_d1 -pi;#! SET max_d1 pi",
        f'# gmx distance;@    title "A, b";@    xaxis  label "Time (ps)";@TYPE xy;{LEGENDS}',
        "# time d1 d2 d3;# made today",
        "# Columns: time d1 d2 d3",
        "# time (ps) d1 d2 d3",
    ],
)
def test_names_in_comments_belong_to_their_columns(file, head):
    path = file(lines(f"{head};{ROWS}"))
    assert heard(path, column="d1") == ({"12": 1, "21": 1}, "")
    assert heard(path, column=3) == ({"45": 1, "56": 1}, "")


def test_names_that_do_not_fit_are_not_passed_over(file):
    with pytest.raises(cyclemod.InputError, match=r"5 names for 4 columns.*`column` a number"):
        steps_of(file(lines(f"# my time d1 d2 d3;{ROWS}")), column="d1")
    changed = file(lines("#! FIELDS t a b;0 1 2;#! FIELDS t b a;0 2 1"))
    with pytest.raises(cyclemod.InputError, match=r"line 3.*fields change"):
        steps_of(changed, column="a")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,state;0,1;1,2;time,state;0,3;1,4", {"column": "state"}),
        ("time,x;0,1;1,2;time,x;0,3;1,4", {"column": 2}),
        ("id,x;a,1;a,2;id,x;a,3;a,4", {"column": "x", "trajectory": "id"}),
        ("#! FIELDS time x;0 1;1 2;#! FIELDS time x;#! SET a 1;0 3;1 4", {"column": "x"}),
        ("# time x;0 1;1 2;# time x;0 3;1 4", {"column": "x"}),
    ],
)
def test_a_repeated_header_starts_a_run(file, text, options):
    assert heard(file(lines(text)), **options) == ({"12": 1, "34": 1}, "")


def test_a_doubtful_header_is_warned_of(file):
    steps, said = heard(file(lines("state;a;b;state;c;d")))
    assert steps == {"ab": 1, "cd": 1}
    assert "--no-header" in said
    assert "--header" in heard(file(lines("weather;sun;rain;sun")))[1]
    assert heard(file(lines("weather;sun;rain;sun")), header=False)[1] == ""
    assert heard(file(lines("sun;" + "rain;" * 600 + "sun")))[1] == ""


@pytest.mark.parametrize("mark", ["NA", "nan", "-1", "-999", "None", "#DIV/0!", "#N/A"])
def test_marks_of_missing_frames_are_gaps(file, tmp_path, mark):
    states = [mark, "0", "1", mark, "2", "0"]
    pd.DataFrame({"s": states}).to_parquet(tmp_path / "s.parquet")
    table = "s,t\n" + "".join(f"{state},{t}\n" for t, state in enumerate(states))
    for steps, said in (
        heard(file("\n".join(states))),
        heard(file(table), column="s"),
        heard(tmp_path / "s.parquet"),
    ):
        assert steps == {"01": 1, "20": 1}
        assert f"{mark!r} were read as gaps" in said


def test_an_error_value_among_measurements_is_a_gap(file):
    steps, said = heard(file(lines("x;0.1;0.9;#DIV/0!;0.1;0.9")), states=2)
    assert steps == {"01": 2}
    assert "gaps" in said


@pytest.mark.parametrize(
    ("states", "warned"),
    [
        ("-1 1", False),
        ("-2 -1 0 1", False),
        ("- +", False),
        ("-1 0 1", True),
        ("NA EU AS", True),
        ("None Mild Severe", True),
    ],
)
def test_states_that_look_like_marks_stay(file, states, warned):
    with collected() as messages:
        read = cyclemod.read_sequence(file("\n".join(states.split() * 3)))
    assert read.states[read.frames].tolist() == states.split() * 3
    assert bool(messages.warnings) == warned


def test_minus_one_in_arrays():
    assert heard(np.array([0, 1, -1, 2, 0])) == ({"01": 1, "20": 1}, "")
    assert heard(np.array([1, -1, 1]))[0] == {"1-1": 1, "-11": 1}
    assert "add 1" in heard(np.array([0, 1, -1, 1, 0]))[1]


@pytest.mark.parametrize("number", [int, np.int64, str])
def test_columns_by_number(file, number):
    table = pd.DataFrame({"run": [7, 7, 8, 8], "s": [1, 2, 3, 4]})
    for data in (table, table.to_numpy(), file(table.to_csv(index=False))):
        assert steps_of(data, column=number(2), trajectory=number(1)) == {"12": 1, "34": 1}
        assert steps_of(data, column=[number(2)], trajectory=number(1)) == {"12": 1, "34": 1}
    labelled = table.set_axis([0, 1], axis=1)
    assert steps_of(labelled, column=number(1), trajectory=number(0)) == {"12": 1, "34": 1}


def test_saved_cycles_repeat_the_doubts_of_their_sequence(run, file):
    first = run(file("a\nb\na\n#DIV/0!\nb\na\nb\n"), "--sequence", "--method", "q")
    doubts = [warning for warning in first.summary["warnings"] if "#DIV/0!" in warning]
    again = run(first.folder / "cycles.npz", "--method", "q", out="again")
    assert doubts
    assert set(doubts) <= set(again.summary["warnings"])


def test_each_set_of_an_xvg_file_is_a_run(file):
    head = '@ xaxis label "Time (ps)";@ yaxis label "state";@TYPE xy'
    path = file(lines(f"{head};0 0;2 1;4 0;&;@target G0.S1;0 2;2 3;4 2;&"))
    for options in ({}, {"column": "state"}):
        series = cyclemod.read_sequence(path, **options)
        assert (len(series), len(series.names), series.dt) == (6, 2, (2, "ps"))
        assert heard(path, **options) == ({"01": 1, "10": 1, "23": 1, "32": 1}, "")


def test_a_whole_number_is_one_state_however_a_file_prints_it(file, tmp_path):
    np.savetxt(floats := tmp_path / "floats.txt", [0, 1, 2, 0])
    np.save(array := tmp_path / "array.npy", [0, 1, 2, 0])
    paths = [floats, file("0\n1\n2\n0\n"), file("0.0\n1.0\n2.0\n0.0\n", "short"), array]
    assert heard(paths) == ({"01": 4, "12": 4, "20": 4}, "")
    assert list(cyclemod.read_sequence(file("007\n7\n1e3\n1000\n")).states) == [
        "1e3",
        "007",
        "7",
        "1000",
    ]


def test_a_list_of_file_names_means_the_files(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file("x\ny\nx\n", "a.csv"), file("y\nz\ny\n", "b")
    assert set(steps_of(["a.csv", "b"])) == {"xy", "yx", "yz", "zy"}
    with collected():
        frames = cyclemod.analyse(["a.csv", "b"], sequence=True, method="q").frames
    assert frames["trajectory"].tolist() == ["a.csv"] * 3 + ["b"] * 3
    assert set(steps_of(["b", "a.csv", "b"])) == {"ba.csv", "a.csvb"}
    with pytest.raises(cyclemod.InputError, match=r"typo\.csv: no such file"):
        steps_of(["a.csv", "typo.csv"])


def test_masked_frames_and_codes_in_arrays_are_gaps():
    for states in ([0, 1, 5, 2, 0], list("01520")):
        assert heard(np.ma.array(states, mask=[0, 0, 1, 0, 0])) == ({"01": 1, "20": 1}, "")
    steps, said = heard(np.array([0, 1, -999, 2, 0]))
    assert (steps, "'-999' were read as gaps" in said) == ({"01": 1, "20": 1}, True)


def test_the_header_that_r_writes_above_row_names(file):
    path = file(lines('"x" "s";"1" 7 "a";"2" 9 "b";"3" 8 "a"'))
    assert heard(path, column="s") == ({"ab": 1, "ba": 1}, "")
