"""How often each verdict is given to groups whose kind is known, and what it costs."""

import sys
from dataclasses import replace
from functools import partial
from statistics import median
from subprocess import run
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measure import race, row
from benchmarks.search import infomap
from cyclemod import Cycles, audit
from cyclemod.cycles.network import from_edges
from cyclemod.datasets import planted
from cyclemod.measures.verdict import circulation_of
from studies import families

SEEDS = range(40)


def _with_weights(network, weights):
    edges = network.weights.tocoo()
    return from_edges(network.nodes, edges.row, edges.col, weights)


def _family(family, rng, level=0, **settings):
    case = family(rng, **settings)
    return case.data, case.levels[level]


def _planted(rng, size, degree, mixing=0.2):
    seed = int(rng.integers(2**31))
    return planted(12 * size, group_size=size, degree=degree, mixing=mixing, seed=seed)


def _weighted(make, law, rng):
    network, labels = make(rng)
    return _with_weights(network, law(rng, network.weights.nnz)), labels


def _lognormal(rng, count):
    return rng.lognormal(0, 2, count)


def _pareto(rng, count):
    return 1 + rng.pareto(1.2, count)


def _absorbing(rng, taken):
    """Four groups each take so many nodes of a decoy."""
    case = families.decoys(rng)
    labels = np.where(case.levels[0] < 4, case.levels[0], -1)
    for decoy in range(4):
        labels[np.flatnonzero(case.decoys == decoy)[:taken]] = decoy
    return case.data, labels


def _decoys(rng, turned=0.0, kept=1.0):
    case = families.decoys(rng)
    edges, labels = case.data.weights.tocoo(), case.decoys
    inside = (labels[edges.row] == labels[edges.col]) & (labels[edges.row] >= 0)
    turn, drop = inside & (rng.random((2, edges.nnz)) < [[turned], [1 - kept]])
    ends = np.where(turn, edges.col, edges.row), np.where(turn, edges.row, edges.col)
    return from_edges(case.data.nodes, *ends, edges.data * ~drop), labels


_uneven = partial(_family, families.uneven)
_ordinary = partial(_planted, size=30, degree=10)
#: Each case with the least share of "returning" that it should get, where there is a target.
GROUPS = {
    "uneven, mixing 0.1": (partial(_uneven, mixing=0.1), 95),
    "uneven, mixing 0.3": (partial(_uneven, mixing=0.3), 95),
    "uneven, mixing 0.5": (partial(_uneven, mixing=0.5), 95),
    "groups beside decoys": (partial(_family, families.decoys), 95),
    "rings": (partial(_family, families.rings), 95),
    "nested, fine": (partial(_family, families.nested), 95),
    "nested, coarse": (partial(_family, families.nested, level=1), 95),
    "planted, 100 nodes, degree 10": (partial(_planted, size=100, degree=10), 95),
    "planted, 30 nodes, degree 3": (partial(_planted, size=30, degree=3), 95),
    "planted, 30 nodes, degree 2": (partial(_planted, size=30, degree=2), None),
    "planted, 8 nodes, degree 4": (partial(_planted, size=8, degree=4), 95),
    "planted, 5 nodes, degree 3": (partial(_planted, size=5, degree=3), 95),
    "planted, log-normal weights": (partial(_weighted, _ordinary, _lognormal), 95),
    "planted, Pareto weights": (partial(_weighted, _ordinary, _pareto), 95),
    "uneven, mixing 0.3, log-normal weights": (
        partial(_weighted, partial(_uneven, mixing=0.3), _lognormal),
        None,
    ),
    "groups with a third of a decoy": (partial(_absorbing, taken=10), 95),
    "groups with two thirds of a decoy": (partial(_absorbing, taken=20), 95),
}
#: Each case with the largest share.
OTHERS = {
    "decoys": (_decoys, 5),
    **{
        f"decoys, {share:.0%} reversed": (partial(_decoys, turned=share), 5)
        for share in (0.01, 0.05, 0.1)
    },
    "decoys, 20% reversed": (partial(_decoys, turned=0.2), None),
    "decoys, 10% reversed, log-normal weights": (
        partial(_weighted, partial(_decoys, turned=0.1), _lognormal),
        None,
    ),
    "decoys of degree 3, 5% reversed": (partial(_decoys, turned=0.05, kept=3 / 8), 5),
    "decoys of degree 3, 10% reversed": (partial(_decoys, turned=0.1, kept=3 / 8), None),
}


def _measured(network, labels):
    return circulation_of(Cycles.none(network), labels, labels.max() + 1, 0)


def _rates(name, make, **target):
    found = [_measured(*make(np.random.default_rng(seed))) for seed in SEEDS]
    kinds = np.concatenate([some.kinds for some in found])
    returning, one_way = (100 * np.mean(kinds == kind) for kind in ("returning", "one-way"))
    share, expected = np.nanmean(np.concatenate([some[:2] for some in found], axis=1), axis=1)
    detail = f"{one_way:.1f}% one-way, of {len(kinds):,}; {share:.2f} against {expected:.2f}"
    return row(f"{name}: returning", returning, unit="%", detail=detail, **target)


def _audit_times(name, network, labels):
    """The command also reads two files, and measures the whole network."""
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
    for name, (make, least) in GROUPS.items():
        yield _rates(name, make, least=least)
    for name, (make, most) in OTHERS.items():
        yield _rates(name, make, most=most)
    network, labels = planted(103_000)
    yield from _audit_times("a million edges", network, labels)
    weights = _lognormal(np.random.default_rng(0), network.weights.nnz)
    yield from _audit_times(
        "the same with log-normal weights", _with_weights(network, weights), labels
    )
