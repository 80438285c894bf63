import random

from conftest import TRIANGLES
from pytest import approx


def test_dropping_loops(run, file):
    result = run(file(TRIANGLES + "a,a,50\n"), "--loops", "drop", "--exact", "--method", "qbar")
    assert result.summary["edges"] == 8
    assert result.table("cycles")["weight"].tolist() == approx([1 / 6.2, 1 / 6.2, 0.1 / 6.2])


def test_standard_input_and_shuffled_rows_change_nothing(run, flights):
    header, *rows = flights.read_text().splitlines(keepends=True)
    random.Random(0).shuffle(rows)
    options = ("--steps", 20_000, "--method", "qbar", "--resamples", 0)
    clean = run(flights, *options).contents()
    shuffled = run("-", *options, stdin="".join([header, *rows])).contents()
    for name in ("nodes.csv", "modules.csv", "cycles.csv"):
        assert shuffled[name] == clean[name]
