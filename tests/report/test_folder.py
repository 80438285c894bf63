import csv
import json

import networkx as nx
import pytest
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
    assert table.read_text() == "node,x\na,1\n"
    table.unlink()
    assert run(file(TRIANGLES), "--exact", "--method", "qbar").status == 0
    assert mine.read_text() == "mine"


def test_every_start_of_a_formula_is_guarded_in_every_table(run, file):
    formulas = ["=A1", "+A1", "-A1", "@A1"]
    names = [*formulas, "-3.5"]
    ring = "".join(f"{names[k - 1]},{names[k]},1\n" for k in range(len(names)))
    result = run(file(ring), "--exact", "--method", "cmsm")
    for table in ("nodes", "affiliations"):
        assert set(result.table(table)["node"]) == {"-3.5", *(f"'{name}" for name in formulas)}


def test_a_graph_of_too_many_links_keeps_the_heaviest_and_says_so(run, flights, monkeypatch):
    monkeypatch.setattr("cyclemod.report.graphs.GRAPHML_EDGES", 1)
    for flags, out in (((), "few"), (["--graphml"], "all")):
        result = run(flights, "--method", "auto", *flags, out=out)
        links = result.table("links")
        assert len(links) > 1
        kept = links if flags else links.nlargest(1, "observed")
        edges = nx.read_graphml(result.folder / "modules.graphml").edges(data="observed")
        assert {(int(x), int(y)): weight for x, y, weight in edges} == pytest.approx(
            kept.set_index(["source", "target"])["observed"].to_dict()
        )
        assert ("the 1 heaviest" in str(result.summary["notes"])) == (not flags)


def test_graphml_spells_infinity_as_java_reads_it(run, file):
    path = run(file(TRIANGLES), "--exact").folder / "modules.graphml"
    assert ">inf<" not in path.read_text()
    assert ">Infinity<" in path.read_text()
    assert set(dict(nx.read_graphml(path).nodes("entropy_production")).values()) == {float("inf")}


def test_the_table_lists_what_is_known_and_says_how_to_get_the_rest(run, flights):
    first = run(flights, "--steps", 10**5, "--method", "q")
    everything = run(first.folder / "cycles.npz", "--method", "q", "--all-cycles", out="all")
    listed, table = first.table("cycles"), everything.table("cycles")
    assert len(listed) < len(table) / 5 < len(table) == first.summary["cycles"]
    assert "--all-cycles" in first.printed
    assert "--all-cycles" not in everything.printed
    known = (table["weight"] >= 1e-4) | table["stderr"].notna()
    assert set(table["nodes"][known]) <= set(listed["nodes"])
