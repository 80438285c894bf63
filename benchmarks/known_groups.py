"""AMI of `auto` and its peers on whole real networks, as the mean over three seeds.

A peer's best level counts. graph-tool joins if GRAPH_TOOL_PYTHON names a Python that has it.
"""

import os
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.labelled import as_rows, labelled
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import SearchOptions
from cyclemod.search.tempering import tempered
from studies import peers
from studies.scores import ami

SEEDS = range(3)


def _auto(network, seed):
    return [recommend(network, SearchOptions(seed=seed)).labels]


def _scores(network, truth):
    searches = {"auto": partial(_auto, network)}
    for title, peer in (("Leiden", peers.leiden), ("Infomap", peers.infomap)):
        searches[title] = partial(peer, network.weights)
        searches[f"{title}, tempered"] = partial(peer, tempered(network.weights))
    if python := os.environ.get("GRAPH_TOOL_PYTHON"):
        searches["graph-tool"] = partial(peers.graph_tool, network.weights, python=python)
    return {
        title: np.mean([max(ami(truth, level) for level in search(seed)) for seed in SEEDS])
        for title, search in searches.items()
    }


def rows(data):
    scores = {name: _scores(*case) for name, case in labelled(data).items()}
    return as_rows(pd.DataFrame(scores).T)
