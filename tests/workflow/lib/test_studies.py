"""The stages of a study, without Snakemake."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from studying import scores_of

import cyclemod
from studies.figure import study_figure
from studies.generating import generate, generated
from studies.labels import with_labels
from studies.page import study_page
from studies.records import Answer, Case
from studies.runs import random_stretch, runs
from studies.scores import ami, score_answer, score_rows
from studies.summaries import means_table, summary_table

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def swept(case, kind, steps, **sampling):
    sweep = {"steps": steps, "seeds": [0, 1], "exact": False, "kind": kind, "sampling": sampling}
    return list(runs([case], sweep, 1))


@pytest.mark.parametrize("method", ["sample", "trajectory"])
def test_a_run_has_the_cycles_that_the_library_gives(method):
    case = generate("wheel_switch", n=10, p=0.3)
    for run in swept(case, "network", [500, 20_000], decomposition=method):
        alone = cyclemod.decompose(case.data, method=method, steps=run.steps, seed=run.seed)
        assert run.cycles.to_frame().equals(alone.to_frame())


def test_a_series_is_cut_to_stretches_that_join_no_two_runs():
    series = cyclemod.read_sequence([list("ab" * 50), list("cd" * 50)])
    for run in swept(Case(series), "sequence", [120, 10**6]):
        counts = run.cycles.network.weights
        assert counts.sum() == min(run.steps, 200) - 2
        assert counts[:2, 2:].sum() == 0


def test_events_keep_their_own_cycles_whatever_the_networks_are_sampled_by():
    events = pd.DataFrame({"source": list("abc"), "target": list("bca"), "time": [1, 2, 3]})
    case = Case(cyclemod.read(events, time="time"))
    found = swept(case, "time", [100], decomposition="trajectory")
    assert [run.cycles.source for run in found] == ["events"] * 2


def test_a_run_that_is_too_short_fails_alone():
    inputs = {"a": {"generate": {"kind": "barbell", "n": 40, "epsilon": 0.1}}}
    sampling = {"decomposition": "trajectory"}
    with pytest.warns(UserWarning, match="no cycle closed"):
        scores = scores_of(inputs=inputs, steps=[10, 10_000], methods=["qbar"], sampling=sampling)
    assert "no cycle closed" in scores["error"][0]
    assert scores["modules"][1] == 2


@pytest.mark.parametrize(("steps", "cause"), [(1000, "no cycle"), (0, "`steps` is 0")])
def test_only_the_recommended_answer_does_without_cycles(file, steps, cause):
    cited = [f"{x},{y}\n" for x in range(16) for y in range(x) if x // 8 == y // 8]
    labels = file("node,group\n" + "".join(f"{x},g{x // 8}\n" for x in range(16)), "labels.csv")
    inputs = {"a": {"path": str(file("".join(cited) + "8,0\n")), "labels": str(labels)}}
    with pytest.warns(UserWarning, match=cause):
        scores = scores_of(inputs=inputs, steps=[steps], methods=["auto", "q"])
    assert scores["ami"][0] == 1
    assert cause in scores["error"][1]


def test_a_random_network_is_drawn_for_each_seed_unless_it_has_its_own():
    how, source = (
        {"kind": "planted", "nodes": 200},
        {"kind": "network", "read": {}, "seeds": [0, 1, 2]},
    )
    assert len({case.data.fingerprint for case in generated(source | {"generate": how})}) == 3
    assert len(generated(source | {"generate": how | {"seed": 7}})) == 1
    with pytest.raises(cyclemod.InputError, match="a series needs `sequence`"):
        generated(source | {"generate": {"kind": "lorenz", "frames": 10}})


def test_a_node_without_an_edge_is_not_scored(file):
    case = Case(cyclemod.read([("a", "b", 1), ("b", "c", 0)]))
    labels = {"table": str(file("node,group\na,p\nb,p\nc,q\n"))}
    assert with_labels([case], labels)[0].levels.tolist() == [[0, 0, -1]]


def test_a_series_is_scored_by_the_frames_that_the_command_writes(file):
    """The levels overlap, so a frame's state alone often gives the wrong module."""
    rng = np.random.default_rng(0)
    level = np.cumsum(rng.random(4000) < 0.01) % 2
    table = pd.DataFrame({"x": 2.5 * level + rng.normal(size=4000), "label": level})
    path, read = str(file(table.to_csv(index=False))), {"sequence": True, "column": "x", "delay": 0}
    inputs = {"a": {"path": path, "read": read, "labels": "label"}}
    scores = scores_of(inputs=inputs, seeds=[0, 5], methods=["auto"])
    results = [cyclemod.analyse(path, method="auto", seed=seed, **read) for seed in (0, 5)]
    frames = [result.frames["module"].to_numpy(int) for result in results]
    assert scores["ami"].tolist() == approx([ami(level, modules) for modules in frames])
    assert scores["ami"][0] > 0.8
    assert scores["agreement"][0] == approx(ami(*frames))


def test_where_takes_some_rows_with_their_labels(file):
    states = ("abc" * 40 + "xyz" * 40) * 3
    rows = [f"{trial},{own},{trial == 7 and own in 'abc'}\n" for trial in (7, 8) for own in states]
    entry = {"path": str(file("trial,state,side\n" + "".join(rows))), "labels": "side"}
    entry["read"] = {"sequence": True, "column": "state"}
    scores = scores_of(inputs={"a": entry | {"where": {"trial": 7}}}, methods=["qbar", "pcca"])
    assert scores[["steps", "ami"]].to_numpy().tolist() == [[len(states), 1]] * 2
    with pytest.raises(cyclemod.InputError, match="no row whose 'trial' is '9'"):
        scores_of(inputs={"a": entry | {"where": {"trial": 9}}})


def test_the_picture_and_the_page_take_a_method_that_lacks_a_figure():
    rows = [("a", "<ours>", 0.9, 0.5), ("a", "$peer$", 0.7, None), ("b", "<ours>", None, 0.25)]
    scores = pd.DataFrame(rows, columns=["input", "method", "ami", "covered"]).assign(
        steps=1, seed=0
    )
    panels = study_figure(scores).axes
    assert [axes.get_title() for axes in panels] == ["ami", "covered"]
    assert [list(line.get_xdata()) for line in panels[1].lines] == [[0.5, 0.25], []]
    page = study_page("s", scores, b"", {"sources": {"a": {"credit": "A & B"}}, "skipped": []})
    assert all(text in page for text in ("&lt;ours&gt;", "A &amp; B", ">0.25<"))


def test_a_peer_runs_again_on_the_whole_series_after_a_stretch(file):
    """Any 100 frames lack at least one of the three regimes."""
    states = ("abc" * 100 + "mno" * 100 + "xyz" * 100) * 3
    rows = [f"{own},g{'abcmnoxyz'.index(own) // 3}\n" for own in states]
    entry = {"path": str(file("state,side\n" + "".join(rows))), "labels": "side"}
    entry["read"] = {"sequence": True, "column": "state"}
    scores = scores_of(inputs={"a": entry}, steps=[100, len(states)], methods=["pcca"])
    assert scores["ami"].eq(1).tolist() == [False, True]


def test_the_means_have_each_figure_with_its_spread():
    rows = [(1, 0, 0.1, 5), (9, 0, 0.8, 1), (9, 1, 0.6, None)]
    scores = pd.DataFrame(rows, columns=["steps", "seed", "ami", "other"])
    means = means_table(scores.assign(input="a", method="m")).set_index("figure")
    figures = means.loc["ami", ["runs", "mean", "sd", "lowest", "highest"]]
    assert figures.tolist() == approx([2, 0.7, 0.2 / 2**0.5, 0.6, 0.8])
    assert means.loc["other", ["runs", "mean"]].tolist() == [1, 1]


def test_labels_of_a_series_go_by_frame_or_by_state(file):
    table = file("run,state,label\n1,a,x\n2,b,y\n1,b,y\n2,b,x\n")
    case = Case(cyclemod.read_sequence(table, column="state", trajectory="run"))
    by_state = file("state,group\na,p\nb,q\n", "states.csv")
    for labels, expected in ((f"{table}:label", [0, 1, 1, 0]), (str(by_state), [0, 1, 1, 1])):
        assert with_labels([case], {"table": labels, "where": {}})[0].levels.tolist() == [expected]


def test_decoys_are_counted_and_the_nearest_level_is_scored():
    groups, decoys = (
        np.array([[0, 0, 0, 1, 1, 1, -1, -1, -1, -1]]),
        np.array([-1] * 6 + [0, 0, 1, 1]),
    )
    levels = [np.zeros(10, int), np.array([0, 0, 0, 1, 1, 1, 2, 2, 0, 1])]
    answer = Answer(0, 1, "peer", levels, {}, significant=[True, False, False])
    row = score_answer(Case(None, groups, decoys), answer)
    assert (row["ami"], row["decoys_reported"], row["modules"]) == approx((1, 0.5, 3))
    assert (row["decoys_significant"], row["groups_significant"]) == (0, 0.5)


def test_agreement_is_never_with_the_run_itself():
    halves, one = np.repeat([0, 1], 5), np.zeros(10, int)
    given = [(0, 10, halves), (0, 99, one), (1, 99, halves)]
    found = [Answer(seed, steps, "m", [labels], {}) for seed, steps, labels in given]
    cases = dict.fromkeys([0, 1], Case(None))
    rows = list(score_rows("x", cases, found, {}))
    assert [row["agreement"] for row in rows] == approx([1, 0, 0])
    assert math.isnan(next(score_rows("x", cases, found[:1], {}))["agreement"])


def test_a_stretch_knows_nothing_of_the_rest_of_its_series():
    series = cyclemod.read_sequence(list("ab" * 200 + "xy" * 200) * 5)
    assert len(cyclemod.communities(series)) == 2
    groups = cyclemod.communities(random_stretch(series, 20, seed=0))
    assert sorted(map(len, groups)) == [1, 1, 2]  # It never saw the other two states.


def test_the_summary_takes_the_longest_runs_and_counts_a_failure_as_nothing():
    rows = [
        ("a", 1, 0, 0.1),
        ("a", 9, 0, 0.8),
        ("a", 9, 1, 0.6),
        ("b", 9, 0, 0.4),
        ("b", 9, 1, None),
    ]
    scores = pd.DataFrame(
        [*rows, ("unlabelled", 9, 0, None)], columns=["input", "steps", "seed", "ami"]
    )
    row = summary_table(scores.assign(method="m")).iloc[0]
    assert (row["inputs"], row["worst_input"], row["failures"]) == (2, "b", 1)
    assert (row["mean"], row["worst"], row["spread"]) == approx((0.45, 0.2, 0.3 / 2**0.5))
