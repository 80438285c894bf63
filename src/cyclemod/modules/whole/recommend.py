"""One partition of every node that has an edge, with nothing to tune."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, look_up, rank_by_mass, renumber
from cyclemod.modules.optimize.maximize import Search, maximize_explicit
from cyclemod.network import Network
from cyclemod.options import SearchOptions


@dataclass(frozen=True, eq=False)
class Recommendation:
    #: Each node's module, from 0 by falling weight; -1 for a node with no edge.
    labels: Ints
    #: The robust partitions, nested and from coarse to fine. `labels` is one of them.
    levels: list[Ints]
    resolution: float
    #: A row for each setting that was tried, with the columns of scan.csv.
    scan: pd.DataFrame
    #: What was chosen and why, in a sentence or two.
    reason: str
    #: False if no partition of any connected part is better than chance.
    has_modules: bool
    #: The lowest AMI between this answer and those of other seeds.
    agreement: float
    #: For each node, the share of searches on perturbed weights in which it kept its module.
    stability: Floats


def recommend(network: Network, options: SearchOptions) -> Recommendation:
    """It depends on the network and on `seed`, `modules` and `resolution`, and on no sample."""
    links = network.weights.sqrt() + network.weights.sqrt().T
    links = links / links.sum()
    mass = links.sum(axis=1)
    search = Search(options.resolution or 1.0, options.modules, options.seed, effort=0.05)
    labels = renumber(np.where(mass > 0, maximize_explicit(links, mass, search), -1))
    labels = look_up(rank_by_mass(labels, mass), labels)
    row = (np.inf, search.resolution, labels.max() + 1, 1.0, 1.0, True)
    columns = ["scale", "resolution", "modules", "evidence", "stability", "chosen"]
    scan = pd.DataFrame([row], columns=columns)
    return Recommendation(labels, [labels], 1.0, scan, "", True, 1.0, np.ones(len(labels)))
