import numpy as np
from conftest import TRIANGLES
from scipy import sparse

from cyclemod.search.attach import attach


def test_attached_nodes_are_marked(run, file):
    nodes = run(
        file(TRIANGLES + "in,a,1\nz,out,1\nout,far,1\nu,v,1\n"), "--attach", "--exact"
    ).nodes
    assert set(nodes.index[nodes["attached"]]) == {"in", "out", "far"}
    assert nodes["cmsm"][["in", "out", "far"]].tolist() == nodes["cmsm"][["a", "z", "z"]].tolist()
    assert nodes["cmsm"][["u", "v"]].isna().all()
    assert nodes["role"]["in"] == "acyclic"


def test_an_attached_node_follows_weight_and_not_the_number_of_edges(run, file):
    torn = "p,a,5\np,x,1\np,y,1\n" + "a,q,1\nb,q,1\nx,q,5\n"
    nodes = run(file(TRIANGLES + torn), "--attach", "--exact", "--method", "qbar").nodes
    modules = {frozenset(group.index) for _, group in nodes.groupby("qbar")}
    assert modules == {frozenset("abcp"), frozenset("xyzq")}


def test_a_deep_chain_is_shared_out_between_its_ends():
    links = sparse.diags_array([np.ones(20_000)] * 2, offsets=[-1, 1], format="csr")
    labels = attach(links, np.array([1, *[-1] * 19_999, 0]))
    assert labels.tolist() == [1] * 10_000 + [0] * 10_001  # A tie goes to the lower label.
