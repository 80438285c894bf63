"""The whole workflow on a small configuration, in copies of the project."""

import copy
import json
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from importlib.metadata import version

import pandas as pd
import pytest
import yaml
from projects import SNAKEMAKE, planned, project, snakemake

SMALL = {
    "networks": {
        "flights": {
            "path": "resources/flights-airport.csv",
            "sampling": {"steps": 20_000},
            "analysis": {"bootstrap": 3, "nulls": 2, "modules": 3},
        }
    },
    "paper": {
        "seeds": [0],
        "steps": [100, 1000],
        "barbell": {"n": 8, "epsilon": 0.1, "epsilons": [1.0]},
        "wheel": {"sizes": [10], "p": [0.3], "curve_points": 3},
        "false_module": {"size": 4},
        "table1_steps": 100_000,
    },
}
#: All but the notebooks, which `make check` runs.
TARGETS = ["networks", "figures", "judge_claims", "results/studies/_paper/report.html"]
STAGES = {"generate_paper_graph", "decompose", "partition"}


def results(folder):
    files = (path for path in (folder / "results").rglob("*") if path.is_file())
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in files
        if not {"logs", "shards", "manifest.json"} & set(path.parts)
    }


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("finished"), SMALL)
    (folder / "console.txt").write_text(snakemake(folder, *TARGETS, "--cores", "2"))
    return folder


def test_shards_a_kill_and_one_core_give_the_same_bytes(finished, tmp_path):
    sharded = copy.deepcopy(SMALL)
    sharded["networks"]["flights"]["shards"] = 2
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    line = [*SNAKEMAKE, *TARGETS, "--cores", "2"]
    with subprocess.Popen(line, cwd=project(tmp_path, sharded), **options) as process:
        next(line for line in process.stderr if line.startswith("16 of"))
        os.killpg(process.pid, signal.SIGKILL)
    assert planned(tmp_path, *TARGETS)[0]
    snakemake(tmp_path, *TARGETS, "--cores", "1")
    assert len(list(tmp_path.glob("results/work/shards/flights/*.npz"))) == 2
    assert len(list(tmp_path.glob("results/work/shards/flights/*.pickle"))) == 2
    first, second = results(finished), results(tmp_path)
    assert len(first) > 50
    assert {path for path in first | second if first.get(path) != second.get(path)} == set()


def test_a_second_run_does_nothing(finished):
    assert "Nothing to be done" in snakemake(finished, *TARGETS, "--cores", "2")


def test_warnings_reach_the_log_and_a_console_that_is_otherwise_quiet(finished):
    console = (finished / "console.txt").read_text()
    assert "Warning from analyse_flights: Too few steps" in console
    assert "Warning: Too few steps" in (finished / "results/logs/analyse/flights.log").read_text()
    assert len(console) < 6000


def test_every_file_that_a_job_wrote_is_declared(finished):
    summary = snakemake(finished, *TARGETS, "--summary")
    declared = {line.split("\t")[0] for line in summary.splitlines()}
    assert set(results(finished)) - declared == set()


def test_the_manifest_says_what_ran(finished):
    manifest = json.loads((finished / "results/manifest.json").read_text())
    digest = json.loads((finished / "results/networks/flights/summary.json").read_text())["inputs"]
    assert manifest["config"] == SMALL
    assert manifest["inputs"] == {"resources/flights-airport.csv": digest[0]["sha256"]}
    assert manifest["versions"]["numba"] == version("numba")


def test_the_papers_sweep_is_a_study(finished):
    scores = pd.read_csv(finished / "results/studies/_paper/scores.csv")
    exact = scores.query("input == 'barbell' and steps == inf").set_index("method")
    assert exact["ami"][["CMSM", "Q̄-max"]].tolist() == [1, 1]
    assert exact["modules"]["Q-max"] == 4


@contextmanager
def changed(path, content):
    """Change or delete a file, but keep its time, as a copy or a cache may."""
    before, times = path.read_bytes(), path.stat()

    def write(data):
        path.write_bytes(data)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))

    path.unlink() if content is None else write(content(before))
    try:
        yield
    finally:
        write(before)


@pytest.mark.parametrize(
    ("name", "redone", "spared"),
    [
        ("scripts/job.py", {*STAGES, "analyse_flights", "draw_sweeps"}, set()),
        ("envs/requirements.txt", {*STAGES, "decompose_network"}, set()),
        ("src/cyclemod/cycles/kernels.py", {"decompose", "decompose_network"}, set()),
        (
            "src/cyclemod/methods/cmsm.py",
            {"partition", "analyse_flights"},
            {"decompose", "decompose_network"},
        ),
        (
            "src/cyclemod/report/plots/style.py",
            {"draw_sweeps", "analyse_flights"},
            {*STAGES, "score"},
        ),
        ("src/cyclemod/report/templates/page.html", {"analyse_flights"}, {*STAGES, "draw_study"}),
        ("workflow/lib/common/base.html", {"judge_claims", "draw_study"}, {"analyse_flights"}),
        ("workflow/lib/generators/series.py", set(), {*STAGES, "score"}),
        ("workflow/lib/paper/claims/claims.html", {"judge_claims"}, {"analyse_flights"}),
        ("workflow/lib/studies/summary.html", {"draw_study"}, STAGES),
        ("resources/flights-airport.csv", {"decompose_network", "write_manifest"}, STAGES),
    ],
)
def test_an_edit_reruns_what_it_affects(finished, name, redone, spared):
    with changed(finished / name, lambda content: content + b"\n"):
        rules = planned(finished, *TARGETS)[0]
    assert (redone - rules, spared & rules) == (set(), set())


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("figures/figure4.pdf", "draw_paper_figures"),
        ("tables/convergence.csv", "tabulate_paper"),
        ("networks/flights/report.html", "analyse_flights"),
        ("networks/flights/network.graphml", "analyse_flights"),
    ],
)
def test_a_deleted_result_is_made_again(finished, name, rule):
    with changed(finished / "results" / name, None):
        assert rule in planned(finished, "all")[0]


def planned_with(folder, config, *targets):
    with changed(folder / "config.yaml", lambda _: yaml.safe_dump(config).encode()):
        return planned(folder, *targets)


def test_another_p_redoes_that_graph_alone(finished):
    config = copy.deepcopy(SMALL)
    config["paper"]["wheel"]["p"] = [0.4]
    rules, inputs = planned_with(finished, config, *TARGETS)
    assert inputs == {"wheel_10_0.4"}
    gathering = {"score", "draw_study", "tabulate_paper", "draw_paper_figures", "draw_sweeps"}
    assert rules == STAGES | gathering | {"write_manifest"}


def test_a_new_seed_is_not_hidden_by_a_new_compile(finished):
    config = copy.deepcopy(SMALL)
    config["networks"]["flights"]["sampling"]["seed"] = 1
    with changed(script := finished / "scripts/graphs/compile_kernels.py", bytes):
        script.touch()
        rules = planned_with(finished, config, "networks")[0]
    assert rules >= {"compile_kernels", "decompose_network", "analyse_flights"}


def test_results_restored_without_their_records_are_not_trusted(finished, tmp_path):
    shutil.copytree(
        finished / "results", project(tmp_path, SMALL) / "results", copy_function=shutil.copy
    )
    assert planned(tmp_path, *TARGETS)[0] >= {*STAGES, "analyse_flights", "draw_sweeps"}


def test_a_section_that_is_null_is_skipped(finished):
    assert planned_with(finished, SMALL | {"paper": None}, "all")[0] == {
        "write_manifest",
        "write_index",
    }
