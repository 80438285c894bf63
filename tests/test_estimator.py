import networkx as nx
from oracles import TWO_PAIRS
from sklearn.base import clone

import cyclemod


def test_the_estimator_answers_in_the_order_of_the_input():
    graph = nx.DiGraph()
    graph.add_nodes_from("dacb")
    graph.update(nx.relabel_nodes(nx.DiGraph(TWO_PAIRS), dict(enumerate("abcd"))))
    estimator = clone(cyclemod.CycleModules(steps=10**4)).set_params(method="qbar", n_clusters=2)
    assert estimator.fit_predict(graph).tolist() == [1, 0, 1, 0]
    assert estimator.nodes_.tolist() == list("dacb")
