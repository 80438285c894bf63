"""What each step of `auto` adds on the real networks, and whether its constants generalize.

For "left out", the power of the weights and that of the stability are chosen on the other networks.
"""

from itertools import product
from unittest.mock import patch

import pandas as pd

from benchmarks.labelled import as_rows, labelled
from cyclemod._utils.arrays import with_data, without_diagonal
from cyclemod.methods.auto.by_edges import by_edges
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from cyclemod.search import ladder
from studies.scores import ami

WEIGHT_POWERS, STABILITY_POWERS = (1, 0.5, 0.25), (0, 1, 2, 4)


def _score(network, truth, weight_power, stability_power=0, resolution=None):
    linked = (network.weights + network.weights.T).sum(axis=1) > 0
    edges = without_diagonal(network.weights[linked][:, linked])
    edges = with_data(edges, edges.data**weight_power)
    with patch.object(ladder, "_STABILITY_POWER", stability_power):
        return ami(truth[linked], by_edges(edges, SearchOptions(resolution=resolution)).labels)


def rows(data):
    networks, settings = labelled(data), list(product(WEIGHT_POWERS, STABILITY_POWERS))
    grid = pd.DataFrame(
        {name: {own: _score(*case, *own) for own in settings} for name, case in networks.items()}
    )
    scores = {
        name: {
            "modularity": _score(network, truth, 1, resolution=1),
            "+ roots": _score(network, truth, 0.5, resolution=1),
            "+ evidence": grid[name][0.5, 0],
            "+ stability": grid[name][0.5, 2],
            "+ cycles": ami(truth, recommend(network, SearchOptions()).labels),
            "left out": grid[name][grid.drop(columns=name).mean(axis=1).idxmax()],
        }
        for name, (network, truth) in networks.items()
    }
    return as_rows(pd.DataFrame(scores).T)
