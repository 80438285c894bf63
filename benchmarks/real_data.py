"""Real networks. All but the flights must be in the folder that --data names."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

from benchmarks.measure import row, timed
from cyclemod import decompose, find_modules, read
from cyclemod.io.nodes.table import read_groups
from cyclemod.options import TITLES

FLIGHTS = Path(__file__).parents[1] / "resources" / "flights-airport.csv"
#: Each network's labels, and the targets for Q̄ and for the AMI of Q̄-max, CMSM and --scale auto.
LABELLED = {
    "email-Eu-core.txt": ("email-Eu-core-department-labels.txt", 0.24, 0.58, 0.55, 0.66),
    "polblogs.gml": ("polblogs.gml:value", None, 0.65, 0.65, 0.68),
}


def _agreement(path, labels, qbar, *targets):
    network = read(path)
    cycles, largest = decompose(network), network.components.members(0)
    truth = read_groups(str(labels), network, "labels")[0].reindex(network.nodes[largest])
    yield row(f"{path.stem}: Q̄ of Q̄-max", find_modules(cycles, "qbar").qbar, least=qbar)
    runs = (("qbar", np.inf), ("cmsm", np.inf), ("qbar", "auto"))
    for (method, scale), least in zip(runs, targets, strict=True):
        found = find_modules(cycles, method, scale=scale)
        score = adjusted_mutual_info_score(truth, found.labels[largest])
        title = TITLES[method] + " with --scale auto" * (scale == "auto")
        yield row(
            f"{path.stem}: AMI of {title}", score, least=least, detail=f"{found.count} modules"
        )


def _antiporter(path):
    network, times, errors = read(path, kind="flows"), [], []
    flow = network.walk.flow.tocoo()
    given = network.weights[flow.row, flow.col]
    for seed in range(10):
        seconds, cycles = timed(partial(decompose, network, steps=25 * 10**7, seed=seed, threads=2))
        rebuilt = cycles.edge_flow * network.walk.unit[network.components.labels[flow.row]]
        errors.append(100 * abs(rebuilt / given - 1)[given > 0.1].mean())
        times.append(seconds)
    figure, detail = (
        f"{path.stem}: error on {(given > 0.1).sum()} edges",
        f"worst seed {max(errors):.2f}%",
    )
    yield row(figure, np.mean(errors), most=1, unit="%", detail=detail)
    yield row(f"{path.stem}: 2.5·10⁸ steps on two threads", np.median(times), most=2, unit=" s")


def rows(data):
    yield row("flights: Q̄ of Q̄-max", find_modules(decompose(FLIGHTS), "qbar").qbar, least=0.28)
    if data is None:
        print("The other networks need --data.", file=sys.stderr)
        return
    for name, (labels, *targets) in LABELLED.items():
        yield from _agreement(data / name, data / labels, *targets)
    yield from _antiporter(data / "clc-antiporter-flow.csv")
