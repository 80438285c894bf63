from itertools import permutations

import networkx as nx
import pandas as pd
import pytest

import cyclemod

GROUPS = ("abcde", "fghij", "klmno")
EDGES = [(*pair, 9 - k) for k, group in enumerate(GROUPS) for pair in permutations(group, 2)]
EDGES += [("c", "h", 1), ("h", "m", 1), ("m", "c", 1)]
TABLE = pd.DataFrame(
    {
        "id": list("".join(GROUPS)),
        "coin": ["heads", "tails", "edge"] * 5,
        "land": ["UK"] * 4 + ["FR"] + ["UK"] * 5 + ["US", "US", "CA", "CA", None],
        "city": [letter.upper() * 3 for letter in "".join(GROUPS)],
    }
)


def names(**options):
    return cyclemod.analyse(EDGES, method="auto", **options).modules["name"].tolist()


def test_modules_are_named_by_their_busiest_nodes_or_by_the_column_that_fits():
    assert names() == ["c, a, b", "h, f, g", "m, k, l"]
    assert names(nodes=TABLE) == ["UK (c)", "UK (h)", "CA + US"]
    assert names(nodes=TABLE, name_by="city")[0] == "CCC, AAA, BBB"


def test_the_make_up_counts_the_nodes_that_have_a_value(run, file, tmp_path):
    edges = file("".join(f"{x},{y},{weight}\n" for x, y, weight in EDGES))
    result = run(edges, "--method", "auto", "--nodes", file(TABLE.to_csv(index=False), "n.csv"))
    assert result.table("make_up").drop(columns="method").to_numpy().tolist() == [
        [0, "UK", 4, 0.8],
        [0, "FR", 1, 0.2],
        [1, "UK", 5, 1],
        [2, "CA", 2, 0.5],
        [2, "US", 2, 0.5],
    ]
    assert "named by the column 'land'" in result.printed
    network, modules = (
        nx.read_graphml(result.folder / f"{n}.graphml") for n in ("network", "modules")
    )
    assert network.nodes["c"]["module_name"] == modules.nodes["0"]["label"] == "UK (c)"
    assert network.nodes["c"]["bridge"] == pytest.approx(1 / 3)
    assert modules.nodes["0"]["make_up"] == "UK 80%, FR 20%"
    assert modules.nodes["1"]["heaviest_cycle"] == "0 → 1 → 2 → 0"
    assert [(x, y, own["observed"]) for x, y, own in modules.edges(data=True)] == [
        ("0", "1", 1),
        ("1", "2", 1),
        ("2", "0", 1),
    ]


def test_a_graph_is_its_own_node_table():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(EDGES)
    nx.set_node_attributes(graph, dict(zip(TABLE["id"], TABLE["city"], strict=True)), "city")
    result = cyclemod.analyse(graph, method="auto", name_by="city")
    assert result.modules["name"][1] == "HHH, FFF, GGG"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"name_by": "land"}, "name_by needs `nodes`"),
        ({"nodes": TABLE, "name_by": "lnad"}, "no column 'lnad'"),
        ({"nodes": TABLE, "coordinates": "land"}, "needs two columns"),
        ({"nodes": TABLE, "coordinates": ("land", "city")}, "no two different places"),
        ({"nodes": TABLE.drop(columns="id")}, "no row of the node table names a node"),
        ({"nodes": pd.concat([TABLE, TABLE])}, "'a' has two rows"),
        ({"nodes": [1, 2]}, "nodes must be a file"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(options, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        names(**options)
