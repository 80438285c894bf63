"""The real networks with known groups, in the folder that --data names."""

import sys

import numpy as np
import pandas as pd

from cyclemod import read
from cyclemod.io.nodes.table import read_groups

_BESIDE_THE_FOLDERS = {
    "email-Eu-core": ("email-Eu-core.txt", "email-Eu-core-department-labels.txt"),
    "polblogs": ("polblogs.gml", "polblogs.gml:value"),
}


def labelled(data):
    """Return each whole network with its groups; -1 for a node with no label or no edge."""
    if data is None:
        print("This benchmark needs --data.", file=sys.stderr)
        return {}
    files = {
        folder.name: (folder / "edges.csv.gz", folder / "labels.csv.gz")
        for folder in sorted(data.glob("labelled/*/"))
    }
    for name, (edges, labels) in _BESIDE_THE_FOLDERS.items():
        if (data / edges).exists():
            files[name] = data / edges, data / labels
    networks = {}
    for name, (edges, labels) in files.items():
        network = read(edges)
        groups = read_groups(str(labels), network, "labels")[0].reindex(network.labels)
        has_edge = (network.weights + network.weights.T).sum(axis=1) > 0
        networks[name] = network, np.where(has_edge, pd.factorize(groups)[0], -1)
    return networks


def as_rows(table):
    """Yield the rows of a table of scores: those of labelled/, their mean, and the others."""
    others = table.index.isin(_BESIDE_THE_FOLDERS)
    means = [("**mean of these**", table[~others].mean())] if len(table) else []
    for name, scores in [*table[~others].iterrows(), *means, *table[others].iterrows()]:
        yield {"network": name} | {title: f"{score:.3f}" for title, score in scores.items()}
