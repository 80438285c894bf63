"""`auto` on generated networks: beside the peers, on noise, and at size."""

import numpy as np

from benchmarks.measure import row
from cyclemod import read
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from studies import peers
from studies.cases import generate
from studies.scores import ami

SEEDS = range(10)
FAMILIES = [
    *(("uneven", {"mixing": mixing}) for mixing in (0.1, 0.2, 0.3, 0.4, 0.5)),
    *((kind, {}) for kind in ("decoys", "rings", "nested")),
]
#: Nodes and mean out-degree of the random digraphs, each drawn 20 times.
RANDOM = ((30, 3), (100, 2), (100, 6), (300, 3), (500, 10))


def _best(case, levels):
    return max(ami(truth, level) for truth in case.levels for level in levels)


def _family(kind, settings):
    scores = []
    for seed in SEEDS:
        case = generate(kind, seed, **settings)
        ours = [recommend(case.data, SearchOptions(seed=seed)).labels]
        theirs = [peer(case.data.weights, seed) for peer in (peers.leiden, peers.infomap)]
        scores.append([_best(case, levels) for levels in (ours, *theirs)])
    auto, leiden, infomap = np.mean(scores, axis=0)
    return row(
        ", ".join([kind, *(f"{key} {value}" for key, value in settings.items())]) + ": AMI",
        auto,
        least=round(max(leiden, infomap) - 0.01, 3),
        detail=f"Leiden {leiden:.3f}, Infomap {infomap:.3f}",
    )


def _has_modules(nodes, degree, seed):
    edges = np.random.default_rng([nodes, degree, seed]).random((nodes, nodes)) < degree / nodes
    np.fill_diagonal(edges, False)
    return recommend(read(edges), SearchOptions()).has_modules


def rows(_data):
    for family in FAMILIES:
        yield _family(*family)
    fooled = sum(_has_modules(*size, seed) for size in RANDOM for seed in range(20))
    yield row("random digraphs said to have modules, of 100", fooled, most=10)
