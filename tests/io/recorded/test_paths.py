"""The same paths in every form give the same steps."""

import numpy as np
import pandas as pd
import pytest

import cyclemod

PATHS = [list("abca"), list("ab"), list("abca"), list("cb")]
VISITS = pd.DataFrame(
    [(k, node) for k, path in enumerate(PATHS) for node in path], columns=["path", "node"]
)
TIMED = VISITS.assign(time=np.arange(len(VISITS)))
INTERLEAVED = VISITS.iloc[np.argsort(VISITS.groupby("path").cumcount(), kind="stable")]
COUNTED = "trip,stop,riders\n1,a,2\n1,b,2\n1,c,2\n1,a,2\n2,a,1\n2,b,1\n3,c,1\n3,b,1\n"


def steps_of(data, **options):
    network = cyclemod.read_paths(data, **options)
    steps = network.origin
    ends = network.nodes[steps.sources], network.nodes[steps.targets]
    return list(zip(steps.carriers, *ends, steps.amounts, strict=True))


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("p.txt", "a,b,c,a\na,b\na,b,c,a\nc,b\n", {}),
        ("p.txt", "# journeys\nc b\na  b\n\na b c a\r\na b c a", {}),
        ("p.csv", "\ufeffa;b;c;a\na;b;;\na;b;c;a\nc;b;;\n", {}),
        ("p.txt", "a > b > c > a\na > b\na > b > c > a\nc > b\n", {"delimiter": ">"}),
        ("p.csv", "s1,s2,s3,s4\na,b,c,a\na,b,,\na,b,c,a\nc,b,,\n", {"header": True}),
        ("p.ngram", "a,b,c,a,2.0\na,b,1.0\nc,b,1.0\nb,c,0\n", {}),
        ("p.ngram", "a,b,c,a\na,b\na,b,c,a\nc,b\n", {}),
        ("p.txt", "a,b,c,a,2\na,b,1\nc,b,1\n", {}),
        ("p.csv", VISITS.to_csv(index=False), {}),
        ("p.csv", VISITS.to_csv(), {"column": "node", "trajectory": "path"}),
        ("p.csv", INTERLEAVED.to_csv(index=False, header=False), {"column": 2, "trajectory": 1}),
        ("p.csv", TIMED[::-1].to_csv(index=False), {"time": "time"}),
        ("p.csv", COUNTED, {"weight": "riders"}),
    ],
)
def test_files(file, name, text, options):
    assert steps_of(file(text, name), **options) == steps_of(PATHS)


def test_objects():
    counts = {tuple("abca"): 2, tuple("ab"): 1, tuple("cb"): 1}
    grouped = VISITS.groupby("path")["node"].agg(list)
    for data in (INTERLEAVED, counts, dict(enumerate(PATHS)), grouped, list(map(np.array, PATHS))):
        assert steps_of(data) == steps_of(PATHS)
    assert steps_of(TIMED[::-1], time="time") == steps_of(PATHS)


def test_numbers_are_nodes_unless_the_file_or_the_user_says_that_they_count(file):
    text = "1,2,3\n2,1,3\n"
    readings = [("p.txt", None), ("p.txt", "last"), ("p.ngram", None), ("p.ngram", "none")]
    totals = [
        cyclemod.read_paths(file(text, name), weight=how).weights.sum() for name, how in readings
    ]
    assert totals == [4, 6, 6, 4]


def test_no_step_crosses_a_gap(file):
    broken = steps_of([list("ab"), list("ca")])
    assert steps_of(file("a,b,,c,a\n")) == steps_of([["a", "b", None, "c", "a"]]) == broken


def test_an_unused_column_of_times_is_warned_of(file):
    with pytest.warns(UserWarning, match="time='time'"):
        cyclemod.read_paths(file(TIMED.to_csv(index=False)))


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("p.csv", "who,where\n1,a\n1,b\n2,a\n2,c\n", {}, "looks like a header"),
        ("p.txt", "a -> b -> a\n", {}, "'->' would be a node"),
        ("p.txt", "a>b>a\nb>c\n", {}, "no path has two nodes"),
        ("p.ngram", "a,b,2\na,c,1\nb,c\n", {}, "line 3: the count"),
        ("p.ngram", "a,b,-2\n", {}, "negative"),
        ("p.txt", "a,b\n", {"weight": "n"}, "can only be last or none"),
        ("p.csv", "path,node\n1,a\n,b\n", {}, "line 3: the visit names no path"),
        ("p.csv", "x,y,z\n1,a,b\n", {"column": "y"}, "cannot tell which"),
        ("p.csv", COUNTED + "3,a,5\n", {"weight": "riders"}, "different counts"),
    ],
)
def test_what_is_unclear_is_refused(file, name, text, options, message):
    with pytest.raises(cyclemod.InputError, match=message):
        cyclemod.read_paths(file(text, name), **options)
