import csv
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from conftest import HOSTILE, TRIANGLES
from oracles import weights_by_cycle
from pytest import approx

import cyclemod

STORED = Path(__file__).with_name("stored")


def test_names_that_look_like_formulas_stay_text(run, hostile):
    result = run(hostile, "--exact")
    with (result.folder / "nodes.csv").open(encoding="utf-8") as table:
        assert {row[0] for row in csv.reader(table)} == {"node", "'=1+1", *HOSTILE} - {"=1+1"}
    assert "apostrophe" in result.printed
    assert set(nx.read_graphml(result.folder / "network.graphml")) == set(HOSTILE)
    assert set(json.loads(result.table("cycles")["nodes"][0])) <= set(HOSTILE)
    again = run(
        hostile,
        "--exact",
        "--raw-names",
        "--partition",
        f"{result.folder}/nodes.csv:qbar",
        "--nulls",
        0,
        out="raw",
    )
    assert set(again.nodes.index) == set(HOSTILE)
    assert again.nodes["partition"].equals(again.nodes["qbar"])


def test_saved_cycles_need_no_new_sample(run, file):
    first = run(file(TRIANGLES), "--steps", 10**4, "--seed", 5)
    again = run(first.folder / "cycles.npz", "--seed", 5, out="again")
    assert again.contents() == first.contents()
    assert run(first.folder / "cycles.npz", "--method", "q", "--modules", 3).nodes["q"].max() == 2
    assert (
        "does not apply to saved cycles" in run(first.folder / "cycles.npz", "--steps", 9).message
    )


def test_format_version_1_opens_whole():
    """The file holds Barbell(3, 10⁻⁶) after 10⁴ steps with seed 1."""
    cycles = cyclemod.load_cycles(STORED / "cycles-v1.npz")
    expected = {("l0", "l1", "l2"): 1 / 6, ("r0", "r1", "r2"): 1 / 6, ("l0", "r0"): 1e-6 / 6}
    assert weights_by_cycle(cycles) == approx(expected, rel=1e-5, abs=0)
    assert (cycles.source, cycles.steps, cycles.seed, cycles.network.weights.nnz) == (
        "sample",
        10**4,
        1,
        8,
    )
    assert (cycles.stderr > 0).all()


def test_a_newer_or_damaged_file_of_cycles_is_named(tmp_path):
    arrays = dict(np.load(STORED / "cycles-v1.npz"))
    newer = np.frombuffer(b'{"version": 99}', np.uint8)
    for change, message in (
        ({"cyclemod": newer}, "newer"),
        ({"nodes": arrays["nodes"] + 9}, "damaged"),
    ):
        np.savez(tmp_path / "cycles.npz", **arrays | change)
        with pytest.raises(cyclemod.InputError, match=message):
            cyclemod.load_cycles(tmp_path / "cycles.npz")


def test_attached_nodes_are_marked(run, file):
    nodes = run(
        file(TRIANGLES + "in,a,1\nz,out,1\nout,far,1\nu,v,1\n"), "--attach", "--exact"
    ).nodes
    assert set(nodes.index[nodes["attached"]]) == {"in", "out", "far"}
    assert nodes["cmsm"][["in", "out", "far"]].tolist() == nodes["cmsm"][["a", "z", "z"]].tolist()
    assert nodes["cmsm"][["u", "v"]].isna().all()
    assert nodes["role"]["in"] == "acyclic"


def test_what_the_user_knows(run, file):
    table = file(
        "id;pi;team;core\na;3;red;1\nb;1;red;\nc;4;red;\nx;1;blue;2\ny;5;blue;\nz;9;blue;\n", "t"
    )
    options = ("--nodes", table, "--partition", f"{table}:team", "--cores", table)
    result = run(file(TRIANGLES), "--exact", *options)
    nodes, given = result.nodes, result.table("modules").query("method == 'partition'")
    assert nodes["pi_given"].tolist() == [3, 1, 4, 1, 5, 9]
    assert set(nodes.index[nodes["role"] == "core"]) == {"a", "x"}
    assert result.summary["partition"]["qbar"] == approx(0.5 - 0.1 / (2 * 3.1))
    assert result.summary["partition"]["ami"]["qbar"] == approx(1)
    assert given["name"].tolist() == ["red", "blue"]
    assert given["p_value"].between(0.05, 1).all()


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (TRIANGLES, ["--steps", 40], "Too few steps"),
        (TRIANGLES + "a,p,1\na,q,1\n", [], "acyclic"),
        (TRIANGLES + "a,p,1\n", [], "leak"),
        (TRIANGLES + "A,b,1\n", [], "look alike"),
        ("a,b,1\nb,a,1\nb,c,2\nc,b,2\n", [], "reversible"),
        (TRIANGLES + "a,a,50\n", [], "Self-loops hold"),
        ("a,b,1\nb,c,100\nc,a,1\n", [], "not balanced"),
    ],
)
def test_warnings(run, file, content, options, words):
    result = run(file(content), "--method", "qbar", *options)
    assert words in result.message
    assert any(words in warning for warning in result.summary["warnings"])


def test_a_plain_network_gets_no_warning(run, file):
    assert run(file(TRIANGLES)).message == ""


def test_dropping_loops(run, file):
    assert run(file(TRIANGLES + "a,a,50\n"), "--loops", "drop", "--exact").summary["edges"] == 8


def test_the_users_own_files_are_never_lost(run, file, tmp_path):
    (tmp_path / "out").mkdir()
    mine, table = file("mine", "out/frames.csv"), file("node,x\na,1\n", "out/nodes.csv")
    assert "would overwrite" in run(file(TRIANGLES), "--nodes", table).message
    assert run(file(TRIANGLES), "--exact").status == 0
    assert mine.read_text() == "mine"


def test_compare_shows_what_moved_and_what_changed(run, file):
    tail = "{0},m,1\nm,{0},1\n"
    before = run(file(TRIANGLES + tail.format("b")), "--exact", "--modules", 2, out="before")
    after = run(
        file(TRIANGLES + tail.format("y") + "z,new,1\n"), "--exact", "--modules", 2, out="after"
    )
    result = run(before.folder, after.folder, command="compare")
    matches = result.table("module_matches").query("method == 'qbar'")
    assert matches[["first", "second", "shared"]].to_numpy().tolist() == [[0, 1, 3], [1, 0, 3]]
    moved = result.table("moved_nodes").query("method == 'qbar'")
    assert dict(zip(moved["node"], moved["change"], strict=True)) == {"m": "moved", "new": "added"}
    changes = result.table("cycle_changes").set_index("nodes")["change"]
    assert changes.to_dict() == approx({'["b", "m"]': -1 / 8.2, '["m", "y"]': 1 / 8.2})
    assert "m → y → m" in result.printed
    assert not len(run(before.folder, before.folder, command="compare").table("moved_nodes"))
    assert "no result" in run(before.folder, result.folder, command="compare").message
