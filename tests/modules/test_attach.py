from conftest import TRIANGLES


def test_attached_nodes_are_marked(run, file):
    nodes = run(
        file(TRIANGLES + "in,a,1\nz,out,1\nout,far,1\nu,v,1\n"), "--attach", "--exact"
    ).nodes
    assert set(nodes.index[nodes["attached"]]) == {"in", "out", "far"}
    assert nodes["cmsm"][["in", "out", "far"]].tolist() == nodes["cmsm"][["a", "z", "z"]].tolist()
    assert nodes["cmsm"][["u", "v"]].isna().all()
    assert nodes["role"]["in"] == "acyclic"
