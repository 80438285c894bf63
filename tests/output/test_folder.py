import csv
import json

import networkx as nx
from conftest import HOSTILE, TRIANGLES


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


def test_the_users_own_files_are_never_lost(run, file, tmp_path):
    (tmp_path / "out").mkdir()
    mine, table = file("mine", "out/frames.csv"), file("node,x\na,1\n", "out/nodes.csv")
    assert "would overwrite" in run(file(TRIANGLES), "--nodes", table).message
    assert run(file(TRIANGLES), "--exact").status == 0
    assert mine.read_text() == "mine"
