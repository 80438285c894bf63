"""The paper's graphs as files, and the trajectories sampled on them."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclemod import datasets
from cyclemod._utils.arrays import Ints
from cyclemod._utils.atomic import replacing
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.erasure import erase_walk, simulate
from cyclemod.cycles.exact import exact_weights
from cyclemod.cycles.sampling.network_sampler import solve_components
from cyclemod.network import Network

#: Enough to list every cycle of the barbell and the wheel, and the heaviest of the rest.
_LISTED_CYCLES = 10


def generate(kind: str, **parameters: Any) -> Network:
    """Build the graph that a function of `cyclemod.datasets` makes."""
    network: Network = getattr(datasets, kind)(**parameters)
    return network


def edge_table(network: Network) -> pd.DataFrame:
    edges, names = network.weights.tocoo(), network.nodes
    return pd.DataFrame(
        {"source": names[edges.row], "target": names[edges.col], "weight": edges.data}
    )


def exact(network: Network) -> Cycles:
    """Importing `decompose` instead would rerun every job after an edit to the optimizer."""
    return solve_components(network, exact_weights, "exact")


def heaviest_cycles(cycles: Cycles, graph: str) -> pd.DataFrame:
    table = cycles.to_frame(_LISTED_CYCLES)
    nodes = table["nodes"].map(" ".join)
    return pd.DataFrame({"graph": graph, "weight": table["weight"], "nodes": nodes})


def trajectory(network: Network, steps: int, seed: int) -> Ints:
    return np.concatenate(list(simulate(network, steps, seed)))


def save_trajectory(path: Ints, file: str | Path) -> None:
    with replacing(file) as temporary:
        np.savez_compressed(temporary, path=path.astype(np.min_scalar_type(path.max())))


def load_trajectory(file: str | Path) -> Ints:
    with np.load(file) as arrays:
        return arrays["path"].astype(np.int32)


def cycles_after(network: Network, path: Ints, steps: int) -> Cycles:
    """Return the cycles of the first `steps` steps of a trajectory."""
    return erase_walk(network, [path[: steps + 1]], steps)
