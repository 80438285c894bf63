"""Random networks, written by other libraries or handed over as their objects, read back equal."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite
from specimens import edges_of

from cyclemod import read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SEEDS = range(6)
NAMES = [
    *(
        "a",
        "New York",
        "Zoë",
        "東京",
        "😀",
        "007",
        "7",
        "1e5",
        "NA",
        "nan",
        "-1",
        "n0",
        "a,b",
        "#a",
    ),
    *("%b", "*Arcs", "<x>", "R&D", "&amp;", "it's", 'say "hi"', "[0]", "graph [", "source", "a\\b"),
]


def random_graph(seed, names=NAMES):
    """Return a graph with self-loops and an isolated node; odd seeds give an undirected one."""
    rng = np.random.default_rng(seed)
    nodes = [names[k] for k in rng.permutation(len(names))[: rng.integers(5, 13)]]
    graph = nx.Graph() if seed % 2 else nx.DiGraph()
    graph.add_nodes_from(nodes)
    for source, target in rng.integers(1, len(nodes), (3 * len(nodes), 2)):
        # Six digits, as igraph rounds; one digit gives the forms 1e-05 and 1e+20.
        digits = rng.choice([1, rng.integers(1, 10**6)])
        weight = float(f"{digits}e{rng.integers(-30, 30)}")
        graph.add_edge(nodes[source], nodes[target], weight=weight)
    return graph


def check(network, graph, isolated=True):
    assert edges_of(network) == {(s, t): w for s, t, w in graph.to_directed().edges(data="weight")}
    assert set(network.nodes) == {node for node in graph if isolated or graph.degree(node)}


def named_igraph(graph):
    return igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")


FILES = {
    "networkx GraphML": nx.write_graphml,
    "networkx GEXF": nx.write_gexf,
    "networkx GML": nx.write_gml,
    "networkx Pajek": nx.write_pajek,
    "igraph GraphML": lambda graph, path: named_igraph(graph).write_graphml(path),
    "igraph GraphMLz": lambda graph, path: named_igraph(graph).write_graphmlz(path),
    "igraph _nx_name": lambda graph, path: igraph.Graph.from_networkx(graph).write_graphml(path),
    "igraph GML": lambda graph, path: named_igraph(graph).write_gml(path),
    "igraph Pajek": lambda graph, path: named_igraph(graph).write_pajek(path),
}
#: Names that a writer does not escape, so that its file does not hold them.
LOST = {"networkx Pajek": ['say "hi"']}


@pytest.mark.parametrize("writer", FILES)
def test_graph_files(tmp_path, writer):
    for seed in SEEDS:
        graph = random_graph(seed, [name for name in NAMES if name not in LOST.get(writer, ())])
        FILES[writer](graph, path := str(tmp_path / f"{seed}"))
        check(read(path), graph)


ARRAYS = {
    "npy": lambda file, matrix: np.save(file, matrix.toarray()),
    "npy by column": lambda file, matrix: np.save(file, matrix.toarray(order="F").astype(">f8")),
    "npz": lambda file, matrix: np.savez_compressed(file, flows=matrix.toarray()),
    "dense Matrix Market": lambda file, matrix: mmwrite(file, matrix.toarray()),
    "Matrix Market": mmwrite,
} | {
    form: lambda file, matrix, form=form: sparse.save_npz(file, matrix.asformat(form))
    for form in ("csr", "csc", "coo", "bsr", "dia")
}


@pytest.mark.parametrize("writer", ARRAYS)
def test_array_files(tmp_path, writer):
    for seed in SEEDS:
        graph = random_graph(seed)
        with (path := tmp_path / f"{seed}").open("wb") as file:
            ARRAYS[writer](file, nx.to_scipy_sparse_array(graph))
        numbers = enumerate(graph, start=int("Market" in writer))
        check(read(path), nx.relabel_nodes(graph, {node: str(k) for k, node in numbers}))


def edge_table(graph):
    return nx.to_pandas_edgelist(graph.to_directed())


WHOLE = {
    "networkx": lambda graph: graph,
    "multigraph": nx.MultiDiGraph,
    "igraph": igraph.Graph.from_networkx,
    "named igraph": named_igraph,
    "adjacency": nx.to_pandas_adjacency,
}
EDGES_ONLY = {
    "edge table": edge_table,
    "no header": lambda graph: pd.DataFrame(list(graph.to_directed().edges(data="weight"))),
    "pivot": lambda graph: edge_table(graph).pivot(index="source", columns="target"),
    "groupby": lambda graph: edge_table(graph).groupby(["source", "target"]).weight.sum(),
    "tuples": lambda graph: graph.to_directed().edges(data=True),
}


@pytest.mark.parametrize("names", [NAMES, range(14)], ids=["text", "numbers"])
@pytest.mark.parametrize("kind", WHOLE | EDGES_ONLY)
def test_objects(kind, names):
    for seed in SEEDS:
        graph = random_graph(seed, names)
        check(read((WHOLE | EDGES_ONLY)[kind](graph)), graph, isolated=kind in WHOLE)
