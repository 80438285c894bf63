"""The default command on awkward shapes, and what ten times the input costs."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.end_to_end import command
from benchmarks.measure import row


def _components(count):
    """Triangles with two edges back, and random weights, so that no two are equal."""
    ends = 3 * np.arange(count)[:, None, None] + [[0, 1], [1, 2], [2, 0], [1, 0], [2, 1]]
    return *ends.reshape(-1, 2).T, np.random.default_rng(0).integers(1, 100, 5 * count)


def _pairs_with_loops(count):
    ends = 2 * np.arange(count)[:, None, None] + [[0, 1], [1, 0], [0, 0], [1, 1]]
    return *ends.reshape(-1, 2).T, np.random.default_rng(0).lognormal(size=4 * count)


def _biased_chain(nodes):
    left = np.arange(nodes - 1)
    return np.append(left, left + 1), np.append(left + 1, left), np.repeat([0.6, 0.4], nodes - 1)


def _acyclic_chain(nodes):
    """It hangs on one cycle of two nodes."""
    left = np.arange(nodes - 1)
    return np.append(left, 1), np.append(left + 1, 0), 1


def _star(nodes):
    leaves = np.arange(1, nodes)
    return np.append(0 * leaves, leaves), np.append(leaves, 0 * leaves), 1


def _ring(nodes):
    return np.arange(nodes), np.roll(np.arange(nodes), 1), 1


SHAPES = {
    "components of three nodes": (_components,),
    "pairs with self-loops": (_pairs_with_loops,),
    "nodes in a biased two-way chain": (_biased_chain,),
    "nodes in an acyclic chain, with --attach": (_acyclic_chain, "--attach"),
    "nodes in a star": (_star,),
    "nodes in a ring": (_ring,),
}


def _seconds(size, edges, *flags):
    with tempfile.TemporaryDirectory() as folder:
        table = pd.DataFrame(dict(zip(("source", "target", "weight"), edges(size), strict=True)))
        table.to_csv(path := Path(folder, "edges.csv"), index=False)
        return command(path, *flags)[0]


def rows(_data):
    for name, shape in SHAPES.items():
        _seconds(2000, *shape)  # Compile.
        small, large = _seconds(20_000, *shape), _seconds(200_000, *shape)
        detail = f"from {small:.1f} s to {large:.1f} s"
        yield row(f"20,000 to 200,000 {name}", large / small, most=15, unit="×", detail=detail)
