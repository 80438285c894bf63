import json
import subprocess
import sys

import pytest
from pytest import approx

UNTIDY = """source,target,weight
a,b,1
b,c,1
c,a,0.5
c,a,0.5
c,x,7
x,y,1
y,x,1
y,sink,1
lone,lone,3
ghost,a,0
"""
LISTING = '{"versions": {"cyclemod": "0.1.0"}, "files": ["nodes.csv", "summary.json"]}'


def test_every_input_node_gets_a_row(run, file):
    result = run(file(UNTIDY))
    nodes = result.nodes
    assert nodes["component"].fillna(-1).to_dict() == {
        **{"a": 0, "b": 0, "c": 0, "x": 1, "y": 1, "lone": 2},
        **{"sink": -1, "ghost": -1},
    }
    assert list(nodes.groupby("component")["pi"].sum()) == approx([1, 1, 1])
    for method in ("cmsm", "qbar", "q"):
        assert nodes[method].equals(nodes["component"])
    assert set(nodes.index[nodes["role"] == "acyclic"]) == {"sink", "ghost"}
    assert (result.summary["nodes"], result.summary["edges"]) == (8, 8)
    assert result.summary["entropy_production"] is None
    assert json.loads(result.table("cycles")["nodes"][0]) == ["a", "b", "c"]


def test_flights(run, flights):
    result = run(flights)
    assert result.summary["methods"]["qbar"]["qbar"] >= 0.280
    nodes = result.nodes
    assert set(nodes.index[nodes["cmsm"] == nodes["cmsm"]["HNL"]]) == {
        "HNL",
        "ITO",
        "KOA",
        "LIH",
        "OGG",
    }
    totals = result.table("affiliations").groupby("node")["affiliation"].sum()
    assert list(totals) == approx([1] * nodes["cmsm"].count())
    rows = result.table("modules")
    assert rows.query("method == 'auto'")["size"].sum() == 305
    for _, modules in rows.query("component == 0 and method != 'auto'").groupby("method"):
        assert modules["flow"].is_monotonic_decreasing
        assert modules["size"].sum() == 302


def test_a_method_ignores_the_others_and_the_threads(run, flights):
    options = (flights, "--steps", 20_000, "--seed", 3)
    together = run(*options, "--resamples", 3, "--threads", 2)
    nodes, written = together.nodes, together.contents()
    assert run(*options, "--resamples", 3, "--threads", 1).contents() == written
    for method in ("cmsm", "qbar", "q"):
        alone = run(*options, "--resamples", 0, "--method", method)
        assert alone.nodes[method].equals(nodes[method])
    assert "affiliations.csv" not in together.contents()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (None, [], "no such file"),
        ("", [], "empty"),
        ("source,target\n", [], "empty"),
        ("a,b,1\n\nb,a,-2\n", [], "line 3: the weight is negative"),
        ("a,b,nan\nb,a,1\n", [], "line 1: the weight is NaN"),
        ("source,target,weight\na,b,1\nb,a,inf\n", [], "line 3: the weight is infinite"),
        ("a,b,1\nb,a,1\nb,c,many\n", [], "line 3: the weight is 'many'"),
        ("a,b,1\nb,c,1\nc,a,0\n", ["--method", "cmsm"], "no cycle"),
        (UNTIDY, ["--modules", 4, "--method", "cmsm"], "at most 3 are possible"),
        (UNTIDY, ["--modules", 9], "are possible"),
        (UNTIDY, ["--modules", 0], "at least 1"),
        (UNTIDY, ["--resolution", "nan"], "resolution must be positive"),
        (UNTIDY, ["--steps", 0], "at least 1"),
        (UNTIDY, ["--steps", 10**15], "the limit is"),
        (UNTIDY, ["--seed", -1], "at least 0"),
        (UNTIDY, ["--threads", 0], "at least 1"),
        (UNTIDY, ["--steps", 1.5], "whole number"),
        (UNTIDY, ["--scale", "big"], "a number or auto"),
        (UNTIDY, ["--scale", 0], "must be positive"),
        (UNTIDY, ["--exact", "--steps", 9], "--steps does not apply"),
        (UNTIDY, ["--rates", "--flows"], "contradicts"),
        (UNTIDY, ["--states", 3], "needs --sequence"),
        (UNTIDY, ["--bootstrap", 1], "at least 2"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(
    run, file, tmp_path, content, options, message
):
    (tmp_path / "out").mkdir()
    earlier = {"nodes.csv": b"earlier", "summary.json": LISTING.encode()}
    for name, content_before in earlier.items():
        (tmp_path / "out" / name).write_bytes(content_before)
    result = run(tmp_path / "absent" if content is None else file(content), *options)
    assert result.status == 2
    assert message in result.message
    assert len(result.message.splitlines()) == 1
    assert result.contents() == earlier


def test_help_loads_no_compiled_code():
    command = [sys.executable, "-X", "importtime", "-m", "cyclemod", "run", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--method" in done.stdout
    assert "typer" in done.stderr
    assert not any(heavy in done.stderr for heavy in ("numba", "numpy", "pandas"))
