import copy

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from deeptime.markov.msm import MarkovStateModel
from oracles import TWO_PAIRS

import cyclemod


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
    assert (cyclemod.read(convert(TWO_PAIRS)).weights.toarray() == TWO_PAIRS).all()
    negative = TWO_PAIRS * np.array([1, 1, 1, -1])
    with pytest.raises(cyclemod.InputError, match="negative"):
        cyclemod.read(convert(negative))


def test_a_markov_model_keeps_its_stationary_law():
    model = MarkovStateModel(TWO_PAIRS / TWO_PAIRS.sum(axis=1, keepdims=True))
    assert cyclemod.read(model).walk.pi == pytest.approx(model.stationary_distribution)


def test_inputs_are_not_changed():
    untidy = scipy.sparse.csr_array(([1.0, 0, 2, 3], [1, 0, 1, 0], [0, 3, 4]))
    before = copy.deepcopy(untidy)
    cyclemod.find_modules(cyclemod.decompose(untidy, steps=1000), "cmsm")
    assert (untidy.data.tolist(), untidy.indices.tolist()) == (
        before.data.tolist(),
        before.indices.tolist(),
    )


def test_a_dataframe_says_which_edges_are_undirected():
    table = pd.DataFrame({"Source": [0, 1], "Target": [1, 2], "Type": ["Undirected", "Directed"]})
    assert cyclemod.read(table).weights.toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 0, 0]]
