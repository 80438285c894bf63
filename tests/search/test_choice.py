"""Settings that were chosen once hold wherever they are applied again."""

import networkx as nx
from pytest import approx

import cyclemod


def test_side_components_keep_the_given_resolution_when_resampled():
    largest = nx.ring_of_cliques(6, 6)
    side = nx.relabel_nodes(nx.path_graph(2), "side{}".format)
    cycles = cyclemod.decompose(nx.compose(largest, side), steps=50_000)
    modules = cyclemod.find_modules(cycles, "qbar", scale="auto", resolution=3)
    assert modules.scan["chosen"].any()
    assert {"side0"} in modules.communities()  # At resolution 1 the pair would be one module.
    assert cyclemod.stability(modules, resamples=3)[["side0", "side1"]].tolist() == [1, 1]


def test_the_summary_and_the_intervals_give_the_same_eigenvalue(run, file):
    counts = "a,b,90\nb,c,90\nc,a,90\nx,y,90\ny,z,90\nz,x,90\na,x,9\nx,a,9\n"
    plain = run(file(counts), "--exact").summary["eigenvalues"][1]
    result = run(file(counts), "--exact", "--scale", 2, "--bootstrap", 3)
    row = result.table("intervals").query("quantity == 'eigenvalue' and index == 1")
    assert row["estimate"].item() == approx(result.summary["eigenvalues"][1])
    assert row["estimate"].item() != approx(plain)
