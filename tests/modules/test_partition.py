from conftest import TRIANGLES
from pytest import approx


def test_what_the_user_knows(run, file):
    table = file(
        "id;pi;team;core\na;3;red;1\nb;1;red;\nc;4;red;\nx;1;blue;2\ny;5;blue;\nz;9;blue;\n", "t"
    )
    options = ("--nodes", table, "--partition", f"{table}:team", "--cores", table)
    result = run(file(TRIANGLES), "--exact", *options)
    nodes, given = result.nodes, result.table("modules").query("method == 'partition'")
    assert nodes["pi_given"].tolist() == [3, 1, 4, 1, 5, 9]
    assert set(nodes.index[nodes["role"] == "core"]) == {"a", "x"}
    assert result.summary["partition"]["qbar"] == approx(0.5 - 0.1 / (2 * 3.1))
    assert result.summary["partition"]["ami"]["qbar"] == approx(1)
    assert given["name"].tolist() == ["red", "blue"]
    assert given["p_value"].between(0.05, 1).all()
