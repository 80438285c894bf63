"""Flags that say how to read an input, each on a file that reads otherwise without it."""

import numpy as np
import pandas as pd
import pytest
from specimens import edges_of

import cyclemod

QUICK = ("--method", "q", "--no-graphml")


def edges_read(result):
    assert result.status == 0, result.message
    return edges_of(cyclemod.load_cycles(result.folder / "cycles.npz").network)


def refusal(result):
    assert result.status == 2
    return result.message


def workbook(path, sheets):
    with pd.ExcelWriter(path) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)
    return path


def test_sheet_chooses_the_network(run, tmp_path):
    years = {
        "2019": {"source": ["a", "b"], "target": ["b", "a"], "weight": [1, 2]},
        "2020": {"source": ["x", "y"], "target": ["y", "x"], "weight": [3, 4]},
    }
    path = workbook(tmp_path / "years.xlsx", years)
    assert edges_read(run(path, "--sheet", "2019", *QUICK)) == {("a", "b"): 1, ("b", "a"): 2}
    assert edges_read(run(path, "--sheet", "2020", *QUICK)) == {("x", "y"): 3, ("y", "x"): 4}
    assert "--sheet" in refusal(run(path))
    assert "'2019', '2020'" in refusal(run(path, "--sheet", "2021"))


def test_sheet_chooses_the_sequence(run, tmp_path):
    days = {"Monday": {"state": list("aba")}, "Tuesday": {"state": list("xyxy")}}
    result = run(workbook(tmp_path / "days.xlsx", days), "--sequence", "--sheet", "Tuesday", *QUICK)
    assert edges_read(result) == {("x", "y"): 2, ("y", "x"): 1}


def test_sheet_needs_a_workbook(run, file):
    assert "--sheet" in refusal(run(file("a,b\nb,a\n"), "--sheet", "2020"))


def test_delimiter_overrides_the_likelier_one(run, file):
    path = file("a;b,b;a\nb;a,a;b\n")
    result = run(path, "--delimiter", ",", *QUICK)
    assert edges_read(result) == {("a;b", "b;a"): 1, ("b;a", "a;b"): 1}


@pytest.mark.parametrize(("word", "mark"), [(":", ":"), ("space", " "), ("tab", "\t")])
def test_delimiter_splits_a_network(run, file, word, mark):
    lines = ["a,1|b,2|3", "b,2|a,1|5"]
    result = run(file("\n".join(lines).replace("|", mark)), "--delimiter", word, *QUICK)
    assert edges_read(result) == {("a,1", "b,2"): 3, ("b,2", "a,1"): 5}


def test_delimiter_splits_a_sequence(run, file):
    path = file("day:sky\n1:sun\n2:rain\n3:sun\n4:rain\n")
    result = run(path, "--sequence", "--column", "sky", "--delimiter", ":", *QUICK)
    assert edges_read(result) == {("sun", "rain"): 2, ("rain", "sun"): 1}


def test_layout_overrides_the_guess(run, file):
    path = file("1,2,5\n2,3,6\n3,1,7\n")
    as_edges = {("1", "2"): 5, ("2", "3"): 6, ("3", "1"): 7}
    assert edges_read(run(path, *QUICK)) == as_edges
    entries = np.ndenumerate([[1, 2, 5], [2, 3, 6], [3, 1, 7]])
    as_matrix = {(str(row), str(column)): weight for (row, column), weight in entries}
    assert edges_read(run(path, "--layout", "matrix", *QUICK)) == as_matrix


def test_layout_settles_an_ambiguous_table(run, file):
    path = file("0,1,2\n1,0,3\n4,5,0\n")
    assert "--layout" in refusal(run(path))
    assert edges_read(run(path, "--layout", "edges", *QUICK)) == {("0", "1"): 2, ("1", "0"): 3}


def states_made(run, file, columns, *options):
    path = file(pd.DataFrame(columns).to_csv(index=False))
    chosen = [word for name in columns for word in ("--column", name)]
    return run(path, "--sequence", *chosen, *options, *QUICK).table("frames")["node"].tolist()


def test_binning_of_one_column(run, file):
    # The median cuts the low values in two, whereas k-means cuts at the gap.
    columns = {"x": [0.1, 0.4, 9.1, 0.2, 0.5, 9.2, 0.3, 0.6] * 3}
    assert states_made(run, file, columns, "--states", 2) == list("00101101" * 3)
    by_kmeans = states_made(run, file, columns, "--states", 2, "--binning", "kmeans")
    assert by_kmeans == list("00100100" * 3)


def test_binning_of_two_columns(run, file):
    # Four clusters lie on the diagonal, so the medians leave two quadrants empty.
    values = [0.5, 10.5, 20.5, 30.5] * 5
    columns = {"x": values, "y": values}
    assert states_made(run, file, columns, "--states", 4) == list("0123" * 5)
    by_quantiles = states_made(run, file, columns, "--states", 4, "--binning", "quantile")
    assert by_quantiles == list("0011" * 5)
