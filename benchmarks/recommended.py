"""`auto` on generated networks: beside the peers, on noise, and at size."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from benchmarks.measure import row
from cyclemod import read
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from studies import peers
from studies.cases import generate
from studies.scores import ami
from studies.structureless import STRUCTURELESS

SEEDS = range(10)
FAMILIES = [
    *(("uneven", {"mixing": mixing}) for mixing in (0.1, 0.2, 0.3, 0.4, 0.5)),
    *((kind, {}) for kind in ("decoys", "rings", "nested")),
]
#: The sizes of the networks without modules. Dense ones have a fifth of these nodes.
SIZES, DRAWS = (50, 200, 1000), 100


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


def _is_cut(family, size, seed):
    """Separate components are modules by definition, so take the largest."""
    size = size // 5 if family.startswith("dense") else size
    weights = STRUCTURELESS[family](np.random.default_rng([size, seed]), size)
    components = connected_components(weights, directed=False)[1]
    largest = components == np.bincount(components).argmax()
    return recommend(read(weights[np.ix_(largest, largest)]), SearchOptions()).count > 1


def rows(_data):
    for family in FAMILIES:
        yield _family(*family)
    for family in STRUCTURELESS:
        fooled = [sum(_is_cut(family, size, seed) for seed in range(DRAWS)) for size in SIZES]
        detail = f"by size: {', '.join(map(str, fooled))}"
        yield row(f"{family}: cut, of {DRAWS}", max(fooled), most=5, detail=detail)
