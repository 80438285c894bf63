import networkx as nx
import pytest
from specimens import EDGES, GRAPHS, WRITERS, edges_of, saved

import cyclemod


@pytest.mark.parametrize("variant", GRAPHS)
def test_graph_files_keep_repeated_edges_and_isolated_nodes(file, variant):
    network = cyclemod.read(file(GRAPHS[variant]))
    assert edges_of(network) == EDGES
    assert "alone" in network.nodes
    assert "weight" in " ".join(network.notes)


@pytest.mark.parametrize("write", WRITERS)
def test_undirected_input_counts_both_ways(file, write):
    network = cyclemod.read(file(saved(lambda file: write(nx.path_graph("abc"), file))))
    assert edges_of(network) == dict.fromkeys(map(tuple, ["ab", "ba", "bc", "cb"]), 1)
    assert "both ways" in " ".join(network.notes)
