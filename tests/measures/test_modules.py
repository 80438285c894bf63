import networkx as nx
from oracles import TWO_PAIRS

import cyclemod
from cyclemod.datasets import barbell

LABELS = [("x", 1), 7, "7.5", 2.5]


def test_labels_come_back_as_they_went_in(tmp_path):
    graph = nx.relabel_nodes(nx.DiGraph(TWO_PAIRS), dict(enumerate(LABELS)))
    graph.add_edge(7, "sink")
    cyclemod.save_cycles(cyclemod.decompose(graph, steps=10**4), tmp_path / "cycles.npz")
    modules = cyclemod.find_modules(cyclemod.load_cycles(tmp_path / "cycles.npz"), "cmsm")
    assert modules.communities() == [set(LABELS[:2]), set(LABELS[2:]), {"sink"}]
    assert nx.community.is_partition(graph, modules.communities())
    assert set(modules.to_frame().index) == set(graph)


def test_jupyter_shows_names_as_text():
    cycles = cyclemod.decompose([("<b>", "x"), ("x", "<b>")])
    for result in (cycles, cyclemod.find_modules(cycles, "cmsm")):
        assert "&lt;b&gt;" in result._repr_html_()


def test_graphml_holds_the_edges_and_the_modules(tmp_path):
    network = barbell(4, 0.1)
    cyclemod.find_modules(cyclemod.decompose(network, method="exact"), "cmsm").write_graphml(
        tmp_path / "g"
    )
    graph = nx.read_graphml(tmp_path / "g")
    assert dict(graph.nodes(data="module")) == {name: int(name[0] == "r") for name in network.nodes}
    assert (cyclemod.read(tmp_path / "g").weights != network.weights).nnz == 0
