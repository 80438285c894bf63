"""Whether the constants of `auto` generalize: the mean AMI on the real networks for other values.

For "left out", each network is scored with the value that does best on all the others. The nodes
are taken in three orders, which deal the links to other folds.
"""

from contextlib import ExitStack
from unittest.mock import patch

import numpy as np
import pandas as pd

from benchmarks.labelled import labelled
from cyclemod import read
from cyclemod.methods.auto import cut, searches
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from cyclemod.search import choice, parts
from studies.scores import ami

ORDERS = range(3)
#: The modules that hold each constant, its name, and its values with ours first.
CONSTANTS = {
    "power of the weights": ([], "", [0.5, 0.25, 1]),
    "folds": ([parts], "_FOLDS", [5, 3, 10]),
    "weakening": ([parts], "_WEAKENED", [0.1, 0.01, 0.3]),
    "copies": ([cut, searches], "COPIES", [3, 2, 5]),
    "finalists": ([choice], "_FINALISTS", [3, 1, 8]),
    "rungs inside modules": ([cut], "_INSIDE", [(1.0, 0.25), (1.0, 0.5, 0.25, 0.125), ()]),
    "age of the blocks": ([searches], "_STALE", [8, 4, 32]),
}


def _score(network, truth, power):
    scores = []
    for seed in ORDERS:
        order = np.random.default_rng(seed).permutation(len(network))
        weights = network.weights[order][:, order].power(2 * power)  # `auto` takes the root.
        scores.append(ami(truth[order], recommend(read(weights), SearchOptions()).labels))
    return np.mean(scores)


def _scores(networks, holders, name, value):
    with ExitStack() as patches:
        for holder in holders:
            patches.enter_context(patch.object(holder, name, value))
        return [_score(*case, 0.5 if holders else value) for case in networks.values()]


def rows(data):
    networks = labelled(data)
    for title, (holders, name, values) in CONSTANTS.items() if networks else ():
        table = pd.DataFrame([_scores(networks, holders, name, value) for value in values])
        left_out = [table[one][table.drop(columns=one).mean(axis=1).idxmax()] for one in table]
        ours, *others = (
            f"{value}: {mean:.3f}" for value, mean in zip(values, table.mean(axis=1), strict=True)
        )
        yield {
            "constant": title,
            "ours": ours,
            "others": "; ".join(others),
            "left out": f"{np.mean(left_out):.3f}",
        }
