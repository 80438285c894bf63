"""The recommended answer, as the library and the command hand it on."""

from dataclasses import replace
from itertools import permutations

import networkx as nx
import pytest
from pytest import approx

import cyclemod
from cyclemod import communities
from cyclemod.methods.auto import recommend as auto

#: Two cliques, one edge from the first to the second, a sink on the first, and a lone node.
CLIQUES = [*permutations("abcdefg", 2), *permutations("uvwxyz", 2), ("a", "z"), ("b", "sink")]
TEXT = "source,target,weight\n" + "".join(f"{x},{y},1\n" for x, y in CLIQUES) + "lone,a,0\n"
GROUPS = [{*"abcdefg", "sink"}, set("uvwxyz")]
#: Two groups in which every node cites all earlier ones.
CITATIONS = [(x, y) for x, y in CLIQUES[:-1] if x < y]
ACYCLIC = "source,target\n" + "".join(f"{x},{y}\n" for x, y in CITATIONS)


@pytest.fixture
def searches(monkeypatch):
    """Record each search, and give its answer the fields that a test puts in `changes`."""
    real = auto._of_network

    def recommend(linked, options):
        recommend.calls.append(options)
        return replace(real(linked, options), **recommend.changes)

    recommend.calls, recommend.changes = [], {}
    monkeypatch.setattr(auto, "_of_network", recommend)
    return recommend


def test_communities_are_a_partition_as_networkx_expects():
    graph = nx.DiGraph(CLIQUES)
    graph.add_node("lone")
    assert communities(graph) == [*GROUPS, {"lone"}]
    assert communities(nx.empty_graph(2, nx.DiGraph)) == [{0}, {1}]


def test_the_default_run_leads_with_it_and_keeps_the_other_columns(run, file, searches):
    given = file("node,module\na,mine\n", "given.csv")
    result = run(file(TEXT), "--steps", 10**4, "--resamples", 2, "--nodes", given)
    nodes, figures = result.nodes, result.summary["methods"]["auto"]
    assert len(searches.calls) == 1
    assert [set(own.index) for _, own in nodes.groupby("module")] == GROUPS
    assert list(nodes) == [
        *("module", "cmsm", "qbar", "q", "component", "pi", "role", "affiliation", "attached"),
        *("stability_auto", "stability_cmsm", "stability_qbar"),
        *("bridge", "module_name", "module_kind", "module_given"),
    ]
    assert nodes.loc["a", ["role", "affiliation"]].tolist() == ["core", 1]
    assert not nodes["attached"].any()
    rows = result.table("modules").query("method == 'auto'")
    assert rows["flow"].tolist() == approx([43.5 / 74, 30.5 / 74])
    assert rows[
        [
            "size",
            "component",
        ]
    ].to_numpy().tolist() == [[8, 0], [6, 1]]
    assert result.table("modules")["kind"].isin(["returning", "one-way", "undecided"]).all()
    assert (figures["modules"], figures["has_modules"], sum(figures["kinds"].values())) == (2, 1, 2)
    levels = result.table("levels").set_index("node")
    assert levels.nunique().tolist() == figures["levels"]
    assert any(column.equals(nodes["module"]) for _, column in levels.items())
    assert result.printed.index("Recommended: 2 modules") < result.printed.index("CMSM")

    # A column `module` of the user's own is no answer of ours.
    own = run(file(TEXT), "--steps", 10**4, "--method", "q", "--nodes", given, out="own")
    for other, methods in ((result, {"auto", "cmsm", "qbar", "q"}), (own, {"q"})):
        changes = run(result.folder, other.folder, command="compare", out="changes")
        assert set(changes.table("module_matches")["method"]) == methods


def test_a_network_with_no_cycle_gets_an_answer(run, file):
    result = run(file(ACYCLIC), "--significance")
    assert result.nodes["module"].tolist() == [0] * 7 + [1] * 6
    assert "left out: CMSM" in result.message
    assert "--significance does not apply" in result.message
    summary, saved = result.summary, result.folder / "cycles.npz"
    assert list(summary["methods"]) == ["auto"]
    assert [summary["cycles"], summary["flow_residual"]] == [0, None]
    assert result.table("modules")["component"].isna().all()
    assert cyclemod.find_modules(cyclemod.load_cycles(saved)).count == 2
    changes = run(result.folder, result.folder, command="compare", out="changes")
    assert changes.table("module_matches")["jaccard"].tolist() == [1, 1]
    for source in (file(ACYCLIC), saved):
        assert "no cycle" in run(source, "--method", "qbar", out="refused").message
    assert cyclemod.CycleModules().fit(CITATIONS).modules_.count == 2
    for call in (cyclemod.decompose, cyclemod.CycleModules(method="cmsm").fit):
        with pytest.raises(cyclemod.InputError, match="no cycle"):
            call(CITATIONS)


def test_a_sequence_that_never_returns_gets_an_answer(run, file):
    frames = run(file("state\na\nb\nc\nd\n"), "--sequence").table("frames")
    assert list(frames) == ["trajectory", "frame", "node", "module", "probability"]
    assert frames["module"].notna().all()


def test_the_modules_of_other_methods_are_called_noise_if_there_are_none(run, file, searches):
    searches.changes["has_modules"] = False
    message = run(file(TEXT), "--steps", 10**4, "--method", "q", "--modules", 2).message
    assert "The network has no modules" in message
    assert "Q-max may therefore be noise" in message


def test_seeds_that_disagree_are_warned_of(run, file, searches):
    searches.changes["agreement"] = 0.92
    assert "Other seeds give another answer" in run(file(ACYCLIC)).message
    with pytest.warns(UserWarning, match="as low as 0.92"):
        communities(CLIQUES)


@pytest.mark.parametrize("given", [{"scale": "auto"}, {"scale": 4}, {"attach": True}])
def test_options_of_other_methods_are_refused(given):
    cycles = cyclemod.decompose(CLIQUES, steps=1000)
    with pytest.raises(cyclemod.InputError, match="does not apply to this method"):
        cyclemod.find_modules(cycles, **given)


def test_modules_that_are_asked_of_a_random_network_are_doubted(run, file):
    edges = nx.gnm_random_graph(60, 400, 0, True).edges
    path = file("".join(f"{x},{y}\n" for x, y in edges))
    message = run(path, "--modules", 5, "--method", "auto", "--steps", 10**4).message
    assert "The modules that you asked for may be noise" in message
    assert "has no modules" not in message
