"""The stages of a study, without Snakemake."""

import math

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from pytest import approx

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.errors import InputError
from cyclemod.options import AnalysisOptions
from plumbing.project import Project
from studies.cases import generate, generated, read_cases
from studies.inputs import with_labels
from studies.partitions import answers
from studies.records import Answer, Case
from studies.runs import runs
from studies.samples import _stretch, samples
from studies.scores import ami, score_answer, score_rows, summary_table
from studies.timing import Stopwatch


def swept(cases, steps, seeds=(0, 1), **sampling):
    sweep = {"steps": steps, "seeds": list(seeds), "exact": False, "timed": False}
    sweep |= {"sampling": sampling}
    return list(runs(cases, samples(cases, sweep, 1), sweep, 1))


@pytest.mark.parametrize("method", ["sample", "trajectory"])
def test_a_run_has_the_cycles_that_the_library_gives(method):
    case = generate("wheel_switch", n=10, p=0.3)
    for run in swept([case], [500, 20_000], method=method):
        alone = cyclemod.decompose(case.data, method=method, steps=run.steps, seed=run.seed)
        assert run.cycles.to_frame().equals(alone.to_frame())


def test_a_series_is_cut_to_stretches_that_join_no_two_runs():
    series = cyclemod.read_sequence([list("ab" * 50), list("cd" * 50)])
    for run in swept([Case(series)], [120, 10**6]):
        counts = run.cycles.network.weights
        assert counts.sum() == min(run.steps, 200) - 2
        assert counts[:2, 2:].sum() == 0


def test_a_run_that_is_too_short_fails_alone():
    with pytest.warns(UserWarning, match="no cycle closed"):
        found = swept(
            [generate("barbell", n=40, epsilon=0.1)], [10, 10_000], [0], method="trajectory"
        )
    short, long = answers(found, {"mine": {"method": "qbar"}}, Stopwatch(False), 1)
    assert "no cycle closed" in short.figures["error"]
    assert long.figures["modules"] == 2


@pytest.mark.parametrize("method", ["sample", "trajectory"])
def test_only_the_recommended_answer_does_without_cycles(method):
    cited = [(x, y) for x in range(16) for y in range(x) if x // 8 == y // 8]
    with pytest.warns(UserWarning, match="no cycle"):
        found = swept([Case(cyclemod.read([*cited, (8, 0)]))], [1000], [0], method=method)
    variants = {name: {"method": name} for name in ("auto", "q")}
    auto, q = answers(found, variants, Stopwatch(False), 1)
    assert auto.levels[0].tolist() in ([0] * 8 + [1] * 8, [1] * 8 + [0] * 8)
    assert "no cycle" in q.figures["error"]


def test_a_random_network_is_drawn_for_each_seed_unless_it_has_its_own():
    how = {"kind": "planted", "nodes": 200}
    assert len({case.data.fingerprint for case in generated(how, [0, 1, 2])}) == 3
    assert len(generated(how | {"seed": 7}, [0, 1, 2])) == 1


def test_labels_of_a_series_go_by_frame_or_by_state(file):
    table = file("run,state,label\n1,a,x\n2,b,y\n1,b,y\n2,b,x\n")
    case = Case(cyclemod.read_sequence(table, column="state", trajectory="run"))
    by_state = file("state,group\na,p\nb,q\n", "states.csv")
    for labels, expected in ((f"{table}:label", [0, 1, 1, 0]), (str(by_state), [0, 1, 1, 1])):
        assert with_labels([case], labels)[0].levels.tolist() == [expected]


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
    rows = list(score_rows("x", [Case(None)], found, [0, 1]))
    assert [row["agreement"] for row in rows] == approx([1, 0, 0])
    assert math.isnan(next(score_rows("x", [Case(None)], found[:1], [0]))["agreement"])


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_inputs_come_from_a_sample_sheet(file, separator):
    rows = "\ufeffname,Path,labels,sequence,lag\r\n"
    rows += "007,a.csv,b.csv,,\r\n,,,,\r\nfold,c.csv,,TRUE,50\r\n"
    sheet = file(rows.replace(",", separator))
    inputs = Project({"studies": {"s": {"sheet": str(sheet)}}}).studies["s"]["inputs"]
    assert (inputs["007"]["labels"], inputs["007"]["case"]["paths"]) == ("b.csv", ["a.csv"])
    assert (inputs["fold"]["case"]["kind"], inputs["fold"]["case"]["read"]) == (
        "sequence",
        {"lag": 50},
    )


def test_a_config_takes_the_commands_names_and_no_others():
    entry = {"path": "a.csv", "read": {"rates": True}, "sampling": {"decomposition": "peeling"}}
    settings = Project({"networks": {"a": entry}}).networks["a"]
    assert settings["source"]["read"] == {"kind": "rates"}
    assert settings["sampling"] == {"method": "peeling"}
    with pytest.raises(InputError, match="'method' was unexpected"):
        Project({"networks": {"a": entry | {"sampling": {"method": "peeling"}}}})


def test_options_that_methods_share_reach_those_that_take_them():
    shared = {"scale": 4, "resolution": 2}
    assert AnalysisOptions.as_they_apply(method="qbar", **shared).scale == 4
    alone = AnalysisOptions.of(method="q", resolution=2)
    assert AnalysisOptions.as_they_apply(method="q", **shared) == alone


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"methods": ["best"]}, r"studies\.s\.methods\[0\].*'best'"),
        ({"steps": [10], "sampling": {"exact": True}}, "--steps does not apply"),
        ({"inputs": {"a": {"path": "a.csv", "read": {"lag": 2}}}}, r"inputs\.a\.read.*'lag'"),
        ({"inputs": {"a": {"labels": "a.csv"}}}, "'path' is a required"),
        ({"sheet": "absent.csv"}, "absent.csv cannot be read"),
    ],
)
def test_a_fault_in_a_study_is_named(study, message):
    with pytest.raises(cyclemod.InputError, match=message):
        Project({"studies": {"s": {"inputs": {"a": {"path": "a.csv"}}} | study}})


def test_a_stretch_knows_nothing_of_the_rest_of_its_series():
    series = cyclemod.read_sequence(list("ab" * 200 + "xy" * 200) * 5)
    assert len(cyclemod.communities(series)) == 2
    with collected():
        groups = cyclemod.communities(_stretch(series, 20, seed=0))
    assert sorted(map(len, groups)) == [1, 1, 2]  # It never saw the other two states.


@pytest.mark.parametrize("name", ["010", "1.10", "no", "2019"])
def test_a_name_that_yaml_takes_for_a_value_must_be_quoted(name):
    with pytest.raises(InputError, match=r"networks: .* put the name in quotes"):
        Project(yaml.safe_load(f"networks: {{{name}: {{path: a.csv}}}}"))
    assert list(Project(yaml.safe_load(f"networks: {{'{name}': {{path: a.csv}}}}")).networks) == [
        name
    ]


def test_a_number_may_have_an_exponent_and_text_that_looks_like_one_stays_text():
    inputs = "{a: {path: 1e3, analysis: {resolution: 5e-1}}}"
    study = f"{{steps: [1e3, 2.5e4], inputs: {inputs}}}"
    settings = Project(yaml.safe_load(f"studies: {{s: {study}}}")).studies["s"]
    assert settings["sweep"]["steps"] == [1000, 25_000]
    assert settings["inputs"]["a"]["case"]["paths"] == ["1e3"]
    assert settings["inputs"]["a"]["analysis"] == {"resolution": 0.5}


def test_a_sheet_may_list_several_angles(file):
    sheet = file("name,path,sequence,periodic\na,a.csv,true,phi:360+psi:360\n")
    inputs = Project({"studies": {"s": {"sheet": str(sheet)}}}).studies["s"]["inputs"]
    assert inputs["a"]["case"]["read"] == {"periodic": ["phi:360", "psi:360"]}


def test_a_series_is_scored_by_the_frames_that_the_command_writes(file):
    """The levels overlap, so a frame's state alone often gives the wrong module."""
    rng = np.random.default_rng(0)
    level = np.cumsum(rng.random(4000) < 0.01) % 2
    table = pd.DataFrame({"x": 2.5 * level + rng.normal(size=4000), "label": level})
    path, read, seeds = str(file(table.to_csv(index=False))), {"column": "x", "delay": 0}, [0, 5]
    source = {"paths": [path], "kind": "sequence", "read": read, "seeds": seeds, "component": "all"}
    with collected():
        cases = with_labels(read_cases(source), f"{path}:label")
        found = list(
            answers(swept(cases, [None], seeds), {"a": {"method": "auto"}}, Stopwatch(False), 1)
        )
        rows = list(score_rows("x", cases, found, seeds))
        frames = [
            cyclemod.analyse(path, sequence=True, method="auto", seed=k, **read).frames
            for k in seeds
        ]
    assert [row["ami"] for row in rows] == approx(
        [ami(level, own["module"].to_numpy(int)) for own in frames]
    )
    assert rows[0]["ami"] > 0.8
    assert rows[0]["agreement"] == approx(ami(*(own["module"].to_numpy(int) for own in frames)))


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


def test_the_peers_conda_environment_has_the_pins_of_their_lock():
    pins = yaml.safe_load((ROOT / "envs/peers.yaml").read_text())["dependencies"][-1]["pip"]
    assert pins[1:] == (ROOT / "envs/peers.txt").read_text().splitlines()
    assert pins[0] in (ROOT / "envs/requirements.txt").read_text().splitlines()
