"""Random networks, written as tables by other libraries, are read back equal."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from specimens import heard

BARE = [
    "NA",
    "nan",
    "007",
    "7",
    "1e3",
    "Zoë",
    "東京",
    "C#",
    "#tag",
    "%x",
    "@me",
    "o'k",
    "-",
    "None",
]
QUOTED = [*BARE, "New York", "a,b", "a;b", 'say "hi"', "# of", "//x", "{}", "source", "x|y"]


def random_edges(seed, pool):
    """Return a ring with chords, so that every node is a source and a target."""
    rng = np.random.default_rng(seed)
    names = rng.permutation(pool)[: rng.integers(5, len(pool))].tolist()
    pairs = list(zip(names, names[1:] + names[:1], strict=True))
    pairs += map(tuple, rng.choice(names, (2 * len(names), 2)).tolist())
    return {pairs[k]: 10 ** rng.uniform(-12, 12) for k in rng.permutation(len(pairs))}


def frame(edges):
    rows = [(*ends, weight) for ends, weight in edges.items()]
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


def matrix(edges):
    return frame(edges).pivot_table("weight", "source", "target")


def graph(edges, number=float, **more):
    return nx.DiGraph([(*ends, {**more, "weight": number(w)}) for ends, w in edges.items()])


def igraph_of(edges):
    igraph = pytest.importorskip("igraph")
    return igraph.Graph.TupleList(frame(edges).to_numpy().tolist(), directed=True, weights=True)


BY_PANDAS = {
    "csv": lambda e, path: frame(e).to_csv(path, index=False),
    "csv with index": lambda e, path: frame(e).to_csv(path),
    "csv without header": lambda e, path: frame(e).to_csv(path, index=False, header=False),
    "tabs": lambda e, path: frame(e).to_csv(path, index=False, sep="\t"),
    "decimal commas": lambda e, path: frame(e).to_csv(path, index=False, sep=";", decimal=","),
    "workbook": lambda e, path: frame(e).to_excel(path, engine="openpyxl"),
    "Parquet": lambda e, path: frame(e).to_parquet(path),
    "matrix": lambda e, path: matrix(e).to_csv(path),
    "matrix in a workbook": lambda e, path: matrix(e).to_excel(path, engine="openpyxl"),
    "matrix in Parquet": lambda e, path: matrix(e).to_parquet(path),
}
#: These quote nothing, so names cannot hold a separator.
BY_GRAPH_LIBRARIES = {
    "dictionaries": lambda e, path: nx.write_edgelist(graph(e), path),
    "NumPy in dictionaries": lambda e, path: nx.write_edgelist(graph(e, np.float64), path),
    "commas": lambda e, path: nx.write_edgelist(graph(e, km=3, tag="a, b"), path, delimiter=","),
    "weighted": lambda e, path: nx.write_weighted_edgelist(graph(e), path),
    "ncol": lambda e, path: igraph_of(e).write_ncol(str(path)),
}
WRITERS = BY_PANDAS | BY_GRAPH_LIBRARIES


@pytest.mark.parametrize("form", WRITERS)
def test_weighted_networks(tmp_path, form):
    pool = QUOTED if form in BY_PANDAS else BARE
    if form == "ncol":  # igraph writes no other names there.
        pool = list(filter(str.isascii, pool))
    for seed in range(8):
        edges = random_edges(seed, pool)
        WRITERS[form](edges, path := tmp_path / "network.xlsx")
        assert heard(path) == (pytest.approx(edges, rel=1e-14, abs=0), ""), seed


@pytest.mark.parametrize("pool", [BARE, list(map(str, range(12)))])
@pytest.mark.parametrize("delimiter", " ,\t")
def test_adjacency_lists(tmp_path, pool, delimiter):
    for seed in range(8):
        edges = random_edges(seed, pool)
        nx.write_adjlist(graph(edges), path := tmp_path / "network", delimiter=delimiter)
        assert heard(path) == (dict.fromkeys(edges, 1), ""), seed


def test_numbered_nodes_from_igraph(tmp_path):
    for seed in range(8):
        written = igraph_of(random_edges(seed, BARE))
        edges = {(str(a), str(b)): 1 for a, b in written.get_edgelist()}
        for write in (written.write_edgelist, written.write_adjacency):
            write(str(path := tmp_path / "network"))
            assert heard(path) == (edges, ""), seed
