from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from conftest import TRIANGLES
from oracles import exact, random_digraph
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod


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


#: Beside TRIANGLES: a closed pair, a ring that the partition cuts, and a node on no cycle.
SIDES = "p,q,1\nq,p,1\nr,s,1\ns,t,1\nt,r,1\nsource,a,1\n"
GROUPS = {
    "left": "abc",
    "right": "xyz",
    "closed": "pq",
    "cut": "rs",
    "rest": "t",
    "lost": ["source"],
}


def test_score_covers_every_component(file):
    partition = {node: group for group, nodes in GROUPS.items() for node in nodes}
    shares = cyclemod.score(exact(file(TRIANGLES + SIDES)), partition).return_share
    ring = approx(3 / 3.1)
    assert shares == {"left": ring, "right": ring, "closed": 1, "cut": 0, "rest": 0, "lost": 0}


def test_a_component_that_was_not_sampled_has_no_return_share(file):
    cycles = cyclemod.decompose(file(TRIANGLES + SIDES), method="trajectory", steps=1000)
    assert np.isnan(cyclemod.score(cycles, [{"p", "q"}]).return_share[0])


@pytest.mark.parametrize("groups", [list(GROUPS), ["closed", "cut", "lost"]])
def test_the_command_lists_a_partition_in_every_component(run, file, groups):
    table = "".join(f"{node},{group}\n" for group in groups for node in GROUPS[group])
    options = ("--exact", "--nulls", 2, "--partition", file(f"node,group\n{table}", "groups.csv"))
    result = run(file(TRIANGLES + SIDES), *options)
    rows = result.table("modules").query("method == 'partition'").set_index("name")
    assert set(rows.index) == set(groups) - {"lost"}
    columns = ["component", "size", "circulating"]
    assert rows.loc[["closed", "cut"], columns].to_numpy().tolist() == [[2, 2, 1], [1, 2, 0]]
    assert "such as 'lost', have no node on a cycle" in result.message


def test_q_is_that_of_networkx_only_where_the_weights_are_a_steady_flow():
    undirected, uneven = nx.karate_club_graph(), nx.DiGraph(random_digraph(0, 34, density=0.1))
    halves = [set(range(17)), set(range(17, 34))]
    ours = [
        cyclemod.score(cyclemod.decompose(g, steps=1000), halves).q for g in (undirected, uneven)
    ]
    assert ours[0] == approx(nx.community.modularity(undirected, halves))
    assert ours[1] != approx(nx.community.modularity(uneven, halves), abs=1e-3)
