"""Running Snakemake on small configurations."""

import re
import shutil
import subprocess
import sys

import yaml
from conftest import ROOT

SNAKEMAKE = [sys.executable, "-m", "snakemake"]


def project(folder, config):
    """Copy the project, so that a test may edit it."""
    for name in ("src", "scripts", "workflow", "envs", "profiles", "resources", "notebooks"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    return configured(folder, config)


def configured(folder, config):
    (folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    return folder


def snakemake(folder, *options, status=0):
    done = subprocess.run([*SNAKEMAKE, *options], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, (done.stdout + done.stderr)[-3000:]
    return done.stdout + done.stderr


def planned(folder, *options):
    """Return the rules that would do work in a run, and the inputs among their wildcards."""
    plan = snakemake(folder, *options, "--dry-run")
    rules = set(re.findall(r"rule (\w+):\n(?:    (?:input|output).*\n)*    log:", plan))
    return rules, set(re.findall(r"wildcards: .*input=([\w.]+)", plan))
