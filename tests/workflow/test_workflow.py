"""The workflow on a small configuration, in copies of the project."""

import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
import yaml
from conftest import ROOT

from paper.reference import differences

SMALL = {
    "networks": {
        "flights": {
            "path": "resources/flights-airport.csv",
            "sampling": {"steps": 20_000},
            "analysis": {"resamples": 2},
        }
    },
    "paper": {
        "seeds": [0],
        "steps": [100, 1000],
        "barbell": {"n": 8, "epsilon": 0.1, "epsilons": [1.0, 0.5]},
        "wheel": {"sizes": [10], "p": [0.3], "curve_points": 3},
        "false_module": {"size": 4},
        "table1_steps": 100_000,
    },
}
TARGETS = ["networks", "judge_claims", "draw_paper_figures", "draw_sweeps"]
SNAKEMAKE = [sys.executable, "-m", "snakemake", *TARGETS]


def project(folder, config=SMALL):
    for name in ("src", "scripts", "workflow", "envs", "profiles", "resources", "notebooks"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return folder


def snakemake(folder, *options, status=0):
    done = subprocess.run([*SNAKEMAKE, *options], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stderr[-3000:]
    return done.stdout + done.stderr


def planned(folder, *options):
    """Return the rules that a run would execute, and the seeds among their wildcards."""
    plan = snakemake(folder, "--dry-run", *options)
    return set(re.findall(r"rule (\w+):", plan)) - {"networks"}, set(
        re.findall(r"seed=(\d+)", plan)
    )


def results(folder):
    files = (path for path in (folder / "results").rglob("*") if path.is_file())
    return {
        p.relative_to(folder): p.read_bytes()
        for p in files
        if not {"logs", "shards"} & set(p.parts)
    }


def differing(first, second):
    return {path for path in first.keys() | second.keys() if first.get(path) != second.get(path)}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("finished"))
    snakemake(folder, "--cores", "2")
    return folder


def test_one_core_and_shards_give_the_same_bytes(finished, tmp_path):
    sharded = SMALL | {"networks": {"flights": SMALL["networks"]["flights"] | {"shards": 2}}}
    assert "merge_shards" in snakemake(project(tmp_path, sharded), "--cores", "1")
    assert len(results(finished)) > 50
    assert not differing(results(tmp_path), results(finished))


def test_a_killed_run_resumes_to_the_same_bytes(finished, tmp_path):
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(
        [*SNAKEMAKE, "--cores", "2"], cwd=project(tmp_path), **options
    ) as process:
        next(line for line in process.stderr if line.startswith("8 of"))
        os.killpg(process.pid, signal.SIGKILL)
    assert planned(tmp_path)[0]
    snakemake(tmp_path, "--cores", "2")
    assert not differing(results(tmp_path), results(finished))


def test_a_second_run_does_nothing(finished):
    assert "Nothing to be done" in snakemake(finished, "--cores", "2")


def test_a_new_seed_runs_only_its_own_jobs(finished, tmp_path):
    (tmp_path / "more.yaml").write_text("paper: {seeds: [0, 7]}")
    rules, seeds = planned(finished, "--configfile", tmp_path / "more.yaml")
    per_seed = {
        "sample_trajectories",
        "decompose_trajectories",
        "partition_samples",
        "weaken_bridge",
    }
    assert (rules, seeds) == (per_seed | {"gather_seeds", "draw_sweeps"}, {"7"})


def planned_after_editing(folder, name):
    path = folder / "src" / "cyclemod" / name
    content, before = path.read_bytes(), path.stat()
    path.write_bytes(content + b"# An edit.\n")
    try:
        return planned(folder)[0]
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_an_edit_reruns_only_what_it_affects(finished):
    assert planned_after_editing(finished, "plots/style.py") == {
        "draw_paper_figures",
        "draw_sweeps",
        "analyse_network",
    }
    assert planned_after_editing(finished, "cycles/sampling/kernels.py") >= {
        "sample_trajectories",
        "sample_network",
    }


def test_a_typo_is_named_before_any_job_starts(tmp_path):
    typo = {
        "networks": {"flights": {"path": "resources/flights-airport.csv", "sampling": {"stpes": 9}}}
    }
    message = snakemake(project(tmp_path, typo), "--cores", "1", status=1)
    assert re.search(r"networks\.flights\.sampling.*'stpes'", message)
    assert not (tmp_path / "results").exists()


def test_a_wrong_cycle_weight_fails_the_reference_check(tmp_path):
    reference = ROOT / "results" / "reference"
    shutil.copytree(reference, tmp_path, dirs_exist_ok=True)
    assert not list(differences(tmp_path, reference))
    table = tmp_path / "tables" / "exact_weights.csv"
    table.write_text(table.read_text().replace("0.012468827", "0.012468927", 1))
    assert ["exact_weights.csv, line 2" in fault for fault in differences(tmp_path, reference)] == [
        True
    ]
