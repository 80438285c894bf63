import networkx as nx
import numpy as np
from conftest import TRIANGLES
from oracles import random_digraph
from pytest import approx

import cyclemod


def test_trade(run, file):
    result = run(file("a,b,7.6\nb,a,2.8\n"), "--open", "--exact")
    table = result.table("cycles")
    assert table["weight"].tolist() == approx([2.8, 4.8])
    assert table["closed"].tolist() == [True, False]
    assert table["nodes"].tolist() == ['["a", "b"]'] * 2
    assert result.nodes["circulating"].to_dict() == approx(dict.fromkeys("ab", 2.8 / 7.6))
    shares = {"circulating": 5.6 / 10.4, "one_way": 4.8 / 10.4, "paths": 1}
    assert result.summary["open"] == approx(shares)
    assert result.summary["unit"] == "in the unit of the weights"
    assert result.summary["circulation"]["share"] == approx(shares["circulating"])
    assert "where it came from, 54% of the weight comes back" in result.printed
    assert "--open" not in result.message
    assert "reversible" not in result.message
    assert set(nx.read_graphml(result.folder / "network.graphml")) == {"a", "b"}


def test_a_saved_result_gives_the_same_files(run, file):
    options = ["--nulls", 2, "--method", "qbar", "--resamples", 2]
    first = run(file(TRIANGLES + "s,b,3\nb,t,3\n"), "--open", "--steps", 10**4, *options)
    assert "leak" not in first.message
    assert run(first.folder / "cycles.npz", *options, out="again").contents() == first.contents()


def test_an_acyclic_network_is_all_paths(run, file):
    result = run(file("a,b,3\nb,c,1\nb,d,2\n"), "--open", "--exact")
    table = result.table("cycles").set_index("nodes")["weight"]
    assert table.to_dict() == approx({'["a", "b", "d"]': 2, '["a", "b", "c"]': 1})
    assert result.summary["open"]["one_way"] == 1
    assert (result.nodes["circulating"] == 0).all()


def test_nothing_need_circulate_in_the_largest_component(run, file):
    edges = "a,b,1e9\nb,c,1e9\nc,a,1e-9\nx,x,1e9\n"
    result = run(file(edges), "--open", "--steps", 1000)
    assert "Nothing was found to circulate" in result.message
    assert result.summary["open"]["circulating"] == approx(1 / 3)


def test_the_recommended_modules_are_those_without_it():
    network = cyclemod.datasets.ring_chain([5, 9, 7], 0.3)
    opened = cyclemod.decompose(network, open=True, steps=10**4)
    assert cyclemod.communities(opened) == cyclemod.communities(network)


def test_entropy_production_is_that_of_the_closed_cycles():
    matrix = random_digraph(3, 5, reversible_edges=True)
    cycles = cyclemod.decompose(matrix, open=True, method="exact")
    table = cycles.to_frame().query("closed")
    truth = sum(
        weight * np.log(matrix[ring, np.roll(ring, -1)] / matrix[np.roll(ring, -1), ring]).sum()
        for weight, ring in zip(table["weight"], table["nodes"], strict=True)
    )
    assert truth > 0.01
    for form in ("edges", "cycles"):
        assert cyclemod.entropy_production(cycles, form) == approx(truth)
