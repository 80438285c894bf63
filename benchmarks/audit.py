"""The time of an audit, beside that of Infomap's search."""

import sys
from dataclasses import replace
from functools import partial
from statistics import median
from subprocess import run
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.measure import race, row
from benchmarks.search import infomap
from cyclemod import audit
from generators.families import planted


def _audit_times(name, case):
    """The command also reads two files, and measures the whole network."""
    network, labels = case.data, case.levels[0]
    groups, edges = dict(enumerate(labels.tolist())), network.weights.tocoo()
    theirs = median(infomap(network)[0] for _ in range(3))
    with TemporaryDirectory() as folder:
        table = {"source": edges.row, "target": edges.col, "weight": edges.data}
        pd.DataFrame(table).to_csv(f"{folder}/edges.csv", index=False)
        pd.Series(groups, name="group").rename_axis("node").to_csv(f"{folder}/groups.csv")
        command = [
            sys.executable,
            "-m",
            "cyclemod",
            "audit",
            "edges.csv",
            "groups.csv",
            "-o",
            "out",
        ]
        calls = {
            "Python": lambda: audit(replace(network), groups),
            "the command": partial(run, command, cwd=folder, check=True, capture_output=True),
        }
        for title, ours in zip(calls, race(calls.values(), 3), strict=True):
            detail = f"{ours:.1f} s against {theirs:.1f} s"
            yield row(f"audit of {name}, {title}, to Infomap", ours / theirs, most=2, detail=detail)


def rows(_data):
    for weights in ("equal", "lognormal"):
        yield from _audit_times(f"a million {weights} weights", planted(0, weights, nodes=103_000))
