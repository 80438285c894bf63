from itertools import combinations

from conftest import TRIANGLES
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score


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


def test_a_users_partition_is_named_compared_and_tested(run, file):
    """The user has one of three cliques right, and mixes up the other two."""
    cliques = [[f"{letter}{k}" for k in range(5)] for letter in "abc"]
    pairs = [pair for clique in cliques for pair in combinations(clique, 2)]
    pairs += [("a0", "b0"), ("b1", "c1"), ("c2", "a2")]
    edges = "".join(f"{x},{y}\n{y},{x}\n" for x, y in pairs)
    teams = dict.fromkeys(cliques[0], "right")
    teams |= dict.fromkeys(["b0", "b1", "b2", "c0", "c1", "c2"], "large mix")
    teams |= dict.fromkeys(["b3", "b4", "c3", "c4"], "small mix")
    table = file("node,team\n" + "".join(f"{node},{team}\n" for node, team in teams.items()), "t")
    result = run(file(edges), "--steps", 20_000, "--method", "qbar", "--partition", table)
    given = result.table("modules").query("method == 'partition'").set_index("name")
    assert given["size"].to_dict() == {"right": 5, "large mix": 6, "small mix": 4}
    # No null comes near a clique, so it gets the least p-value that 19 nulls allow.
    assert given["p_value"]["right"] == approx(1 / 20)
    assert given["p_value"]["small mix"] > 0.5
    agreement = adjusted_mutual_info_score([node[0] for node in teams], list(teams.values()))
    assert result.summary["partition"]["ami"]["qbar"] == approx(agreement)
