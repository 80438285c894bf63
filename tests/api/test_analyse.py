import html
import pickle
import re
import shlex
import subprocess
import sys
import zipfile

import igraph
import networkx as nx
import pandas as pd
import pytest
from conftest import HOSTILE, ROOT, TRIANGLES

import cyclemod
from cyclemod import datasets


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def recipe(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    return html.unescape(re.search('<pre id="recipe"><code>(.*)</code>', page)[1])


def test_python_writes_what_the_command_writes(run, file, tmp_path):
    path = file(TRIANGLES)
    done = run(path, "--flows", "--decomposition", "peeling", "--no-graphml", "--seed", 3)
    result = cyclemod.analyse(path, flows=True, decomposition="peeling", graphml=False, seed=3)
    result.write(tmp_path / "python")
    assert contents(tmp_path / "python") == contents(done.folder)
    pd.testing.assert_frame_equal(result.links, done.table("links"), check_dtype=False)
    assert list(result.nodes) == list(done.nodes)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TRIANGLES.replace(",", "\t"), ["--delimiter", "tab", "--rates", "--exact", "--no-header"]),
        ("x,y z\n" + "1,2\n3,1\n2,5\n" * 9, ["--sequence", "--states", 3, "--column", "y z"]),
    ],
)
def test_the_command_in_the_report_repeats_the_run(run, file, text, options):
    first = run(file(text, "it's here.txt"), *options, "--threads", 1)
    *words, flag, _ = shlex.split(recipe(first.folder))
    assert (words[:2], flag) == (["cyclemod", "run"], "-o")
    assert contents(run(*words[2:], out="again").folder) == contents(first.folder)


def test_data_in_memory_gets_a_call_that_repeats_the_run(tmp_path, monkeypatch):
    data, partition = datasets.barbell(3, 0.1), [{"l0", "l1", "l2"}, {"r0", "r1", "r2"}]
    cyclemod.analyse(data, partition=partition, nulls=0, exact=True, output=tmp_path / "first")
    monkeypatch.chdir(tmp_path)
    exec(recipe(tmp_path / "first"), {"cyclemod": cyclemod, "data": data, "partition": partition})
    assert contents(tmp_path / "results") == contents(tmp_path / "first")


def test_a_later_write_never_overwrites_the_input(file, tmp_path, monkeypatch):
    monkeypatch.chdir(file(TRIANGLES, "links.csv").parent)
    result = cyclemod.analyse("links.csv", method="auto")
    monkeypatch.chdir(ROOT)
    with pytest.raises(cyclemod.InputError, match="would overwrite the input"):
        result.write(tmp_path)
    assert (tmp_path / "links.csv").read_text() == TRIANGLES


def test_cautions_are_warnings_and_a_misspelt_option_is_named():
    with pytest.warns(UserWarning, match="Self-loops hold"):
        cyclemod.analyse([("a", "a", 9), ("a", "b", 1), ("b", "a", 1)])
    with pytest.raises(TypeError, match="did you mean 'resolution'"):
        cyclemod.analyse([("a", "b")], resolutoin=2)


def test_cycles_and_trajectories_are_taken_as_they_are():
    frames = cyclemod.read_sequence(list("abcabcxyzxyz" * 9))
    assert cyclemod.analyse(frames).summary["decomposition"] == "sequence"
    assert cyclemod.analyse(cyclemod.decompose(frames)).summary["steps"] == 107
    with pytest.raises(cyclemod.InputError, match="read already"):
        cyclemod.analyse(frames, lag=2)


@pytest.fixture
def graph():
    """Numbers as nodes, one on no cycle and one with no edge, so that columns have gaps."""
    graph = nx.DiGraph()
    graph.add_edges_from([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (5, 6)], weight=1.0)
    graph.add_edges_from([(0, 3), (3, 0)], weight=0.1)
    graph.add_node(7)
    return graph


@pytest.mark.parametrize("form", ["gexf", "graphml"])
def test_an_annotated_networkx_graph_saves(graph, tmp_path, form):
    result = cyclemod.analyse(graph)
    assert result.annotate(graph) is graph
    getattr(nx, f"write_{form}")(graph, tmp_path / "graph")
    nodes = getattr(nx, f"read_{form}")(tmp_path / "graph").nodes
    assert [nodes[str(k)].get("module") for k in range(8)] == [1, 1, 1, 0, 0, 0, 0, None]
    assert nodes["0"]["bridge"] == 0.5
    assert (nodes["0"]["module_kind"], nodes["0"]["attached"]) == ("returning", False)


def test_an_annotated_igraph_graph_saves(graph, tmp_path):
    other = igraph.Graph.from_networkx(graph).permute_vertices([*range(7, -1, -1)])
    cyclemod.analyse(graph).annotate(other).write_graphml(str(tmp_path / "graph"))
    nodes = {own["_nx_name"]: own for _, own in nx.read_graphml(tmp_path / "graph").nodes(True)}
    assert [nodes[k].get("module") for k in range(8)] == [1, 1, 1, 0, 0, 0, 0, None]


def test_annotating_warns_of_what_it_replaces_and_refuses_another_graph(graph):
    result = cyclemod.analyse(graph)
    graph.nodes[0]["role"] = "mine"
    with pytest.warns(UserWarning, match="replaced: 'role'"):
        result.annotate(graph)
    with pytest.raises(cyclemod.InputError, match="no node of this result"):
        result.annotate(nx.DiGraph([("a", "b")]))


def test_a_result_compares_with_a_folder(graph, tmp_path):
    cyclemod.analyse(graph, output=tmp_path / "before")
    graph.remove_edge(5, 6)
    graph.add_edge(2, 6, weight=1.0)
    comparison = cyclemod.compare(tmp_path / "before", cyclemod.analyse(graph))
    assert comparison.moved.query("method == 'auto'")["node"].tolist() == ["6"]
    assert comparison.matches.query("method == 'auto'")["shared"].tolist() == [3, 3]
    comparison.write(tmp_path / "changes")
    assert len(pd.read_csv(tmp_path / "changes" / "moved_nodes.csv")) == len(comparison.moved)


def test_a_notebook_shows_names_as_text(hostile):
    result = cyclemod.analyse(hostile, exact=True)
    page = result._repr_html_()
    assert "2 modules" in page
    assert "data:image/png" in page
    assert html.escape(HOSTILE[0]) in page
    other = cyclemod.analyse(hostile, steps=1000)
    assert "<script" not in page + cyclemod.compare(result, other)._repr_html_()


def test_the_wheel_holds_the_flights_and_the_reports_files(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert wheel.read("cyclemod/datasets/flights-airport.csv").count(b"\n") == 5367
        assert {f"cyclemod/report/templates/d3.{end}" for end in ("min.js", "LICENSE")} <= set(
            wheel.namelist()
        )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("sequence", [False, True])
def test_a_result_can_be_pickled(file, tmp_path, sequence):
    data = list("abc" * 30 + "xyz" * 30) * 5 if sequence else file(TRIANGLES)
    result = cyclemod.analyse(data, sequence=sequence, output=tmp_path / "first")
    pickle.loads(pickle.dumps(result)).write(tmp_path / "second")
    assert contents(tmp_path / "second") == contents(tmp_path / "first")
