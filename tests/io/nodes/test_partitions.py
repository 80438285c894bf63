"""Partitions in memory mean what their libraries mean by them."""

import pandas as pd
import pytest
from pytest import approx

import cyclemod

NAMES = [3, 0, 5, 1, 4, 2]
EDGES = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (3, 0)]


def test_igraphs_clusterings_hold_positions():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(EDGES, directed=True, vertex_attrs={"name": NAMES})
    cycles = cyclemod.decompose(graph, method="exact")
    by_name = cyclemod.score(cycles, [{3, 0, 5}, {1, 4, 2}])
    assert by_name.q == approx(0.25)
    for clustering in (
        igraph.VertexClustering(graph, [0, 0, 0, 1, 1, 1]),
        igraph.VertexCover(graph, [[0, 1, 2], [3, 4, 5]]),
        graph.as_undirected().community_fastgreedy(),
    ):
        assert cyclemod.score(cycles, clustering) == by_name
        assert cyclemod.audit(graph, clustering)["kind"].tolist() == ["returning"] * 2
        assert cyclemod.find_modules(cycles, "cmsm", cores=clustering).q == approx(0.25)
    with pytest.raises(cyclemod.InputError, match="VertexClustering"):
        cyclemod.score(cycles, igraph.Clustering([0, 0, 0, 1, 1, 1]))


@pytest.mark.filterwarnings("error::UserWarning")
def test_numbers_match_the_names_in_a_file(file):
    path, groups = file("".join(f"{x},{y}\n" for x, y in EDGES)), {k: k // 3 for k in range(6)}
    floats = pd.Series(groups).rename(float)
    for partition in (groups, floats, [{0, 1, 2}, {3, 4, 5}], pd.get_dummies(floats)):
        assert cyclemod.audit(path, partition)["size"].tolist() == [3, 3]
        assert cyclemod.score(cyclemod.decompose(path, method="exact"), partition).q == approx(0.25)


def test_an_exact_name_wins():
    cycles = cyclemod.decompose([(1, "1"), ("1", 1)])
    assert cyclemod.score(cycles, {1: "number", "1": "text"}).q == -0.5


def test_a_comment_names_the_columns_of_a_partition(file):
    rows = "".join(f"{k} {k // 3} .{k + 1}\n" for k in range(6))
    path = file(f"# node_id module flow\n{rows}", "partition.txt")
    assert cyclemod.audit(EDGES, f"{path}:module")["size"].tolist() == [3, 3]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("nodes", "saved"),
    [("é ö ü", "e\u0301 o\u0308 u\u0308"), ("7 8 9", "7.0 8.0 9.0")],
)
@pytest.mark.parametrize("header", ["node,group\n", ""])
def test_a_table_matches_names_that_saving_has_respelled(file, nodes, saved, header):
    a, b, c = nodes.split()
    rows = "".join(f"{name},{group}\n" for name, group in zip(saved.split(), "xxy", strict=True))
    table = cyclemod.audit([(a, b), (b, a), (b, c), (c, a)], file(header + rows))
    assert dict(zip(table["name"], table["size"], strict=True)) == {"x": 2, "y": 1}
