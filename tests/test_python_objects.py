import copy

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from deeptime.markov.msm import MarkovStateModel
from sklearn.base import clone

import cyclemod
from cyclemod.datasets import barbell

MATRIX = np.array([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 5], [0, 0, 5, 0]], float)
LABELS = [("x", 1), 7, "7.5", 2.5]


@pytest.mark.parametrize(
    "convert",
    [
        np.copy,
        scipy.sparse.csr_array,
        scipy.sparse.coo_matrix,
        nx.DiGraph,
        pd.DataFrame,
        lambda matrix: nx.to_pandas_edgelist(nx.DiGraph(matrix)),
        igraph.Graph.Weighted_Adjacency,
    ],
)
def test_every_object_gives_the_same_network(convert):
    assert (cyclemod.read(convert(MATRIX)).weights.toarray() == MATRIX).all()
    negative = MATRIX * np.array([1, 1, 1, -1])
    with pytest.raises(cyclemod.InputError, match="negative"):
        cyclemod.read(convert(negative))


def test_a_markov_model_keeps_its_stationary_law():
    model = MarkovStateModel(MATRIX / MATRIX.sum(axis=1, keepdims=True))
    assert cyclemod.read(model).walk.pi == pytest.approx(model.stationary_distribution)


def test_inputs_are_not_changed():
    untidy = scipy.sparse.csr_array(([1.0, 0, 2, 3], [1, 0, 1, 0], [0, 3, 4]))
    before = copy.deepcopy(untidy)
    cyclemod.find_modules(cyclemod.decompose(untidy, steps=1000))
    assert (untidy.data.tolist(), untidy.indices.tolist()) == (
        before.data.tolist(),
        before.indices.tolist(),
    )


def test_labels_come_back_as_they_went_in(tmp_path):
    graph = nx.relabel_nodes(nx.DiGraph(MATRIX), dict(enumerate(LABELS)))
    graph.add_edge(7, "sink")
    cyclemod.save_cycles(cyclemod.decompose(graph, steps=10**4), tmp_path / "cycles.npz")
    modules = cyclemod.find_modules(cyclemod.load_cycles(tmp_path / "cycles.npz"))
    assert modules.communities() == [set(LABELS[:2]), set(LABELS[2:]), {"sink"}]
    assert nx.community.is_partition(graph, modules.communities())
    assert set(modules.to_frame().index) == set(graph)


def test_the_estimator_answers_in_the_order_of_the_input():
    graph = nx.DiGraph()
    graph.add_nodes_from("dacb")
    graph.update(nx.relabel_nodes(nx.DiGraph(MATRIX), dict(enumerate("abcd"))))
    estimator = clone(cyclemod.CycleModules(steps=10**4)).set_params(method="qbar", n_clusters=2)
    assert estimator.fit_predict(graph).tolist() == [1, 0, 1, 0]
    assert estimator.nodes_.tolist() == list("dacb")


def test_jupyter_shows_names_as_text():
    cycles = cyclemod.decompose([("<b>", "x"), ("x", "<b>")])
    for result in (cycles, cyclemod.find_modules(cycles)):
        assert "&lt;b&gt;" in result._repr_html_()


def test_graphml_holds_the_edges_and_the_modules(tmp_path):
    network = barbell(4, 0.1)
    cyclemod.find_modules(cyclemod.decompose(network, method="exact")).write_graphml(tmp_path / "g")
    graph = nx.read_graphml(tmp_path / "g")
    assert dict(graph.nodes(data="module")) == {name: int(name[0] == "r") for name in network.nodes}
    assert (cyclemod.read(tmp_path / "g").weights != network.weights).nnz == 0
