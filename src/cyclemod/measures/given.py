"""The partitions that users bring: their scores, and their groups as modules."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Sparse, indicator, look_up, rank_by_mass, row_argmax
from cyclemod._utils.messages import warn
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Names, Network
from cyclemod.errors import InputError
from cyclemod.io.nodes.partitions import Grouping, as_labels, positions
from cyclemod.measures.modules import Modules
from cyclemod.measures.scores import crisp_qbar, fuzzy_qbar, return_shares
from cyclemod.options import SearchOptions
from cyclemod.search.modularity import modularity_on

#: Affiliations that were saved in single precision may exceed 1 by this much.
_ROUNDED = 1e-6


@dataclass(frozen=True)
class Score:
    """How good a partition is: Q̄ and Q on the largest component, and return shares on all."""

    qbar: float
    q: float
    #: By the partition's own module names. Fuzzy nodes count for their main module.
    return_share: dict[Hashable, float]


def _as_affiliations(network: Network, table: pd.DataFrame) -> Sparse:
    values = np.zeros((len(network), table.shape[1]))
    values[positions(network, list(table.index))] = table.to_numpy(float)
    if not ((values >= 0).all() and (values.sum(axis=1) <= 1 + _ROUNDED).all()):
        raise InputError("affiliations must be non-negative, and sum to at most 1 for each node")
    return Sparse(values)


def score_of(cycles: Cycles, partition: Grouping | pd.DataFrame) -> Score:
    network, graph = cycles.network, CommunicationGraph.of(cycles)
    if isinstance(partition, pd.DataFrame):
        affiliations, names = _as_affiliations(network, partition), partition.columns
        labels, qbar = row_argmax(affiliations), fuzzy_qbar(graph, affiliations[graph.members])
    else:
        labels, names = as_labels(network, partition)
        affiliations, qbar = indicator(labels), crisp_qbar(graph, labels[graph.members])[0]
    q = modularity_on(network.walk.block(0), affiliations[network.components.members(0)])
    shares = return_shares(cycles, labels, len(names))
    return Score(qbar, q, dict(zip(names, shares.tolist(), strict=True)))


def audit_table(cycles: Cycles, groups: Ints, names: Names, seed: int) -> pd.DataFrame:
    """Return a row for each group, by falling flow. A group is whole, whatever it spans."""
    modules = Modules(groups, "partition", SearchOptions(seed=seed), cycles=cycles)
    ranks = rank_by_mass(groups, modules.node_flow)
    table = replace(modules, labels=look_up(ranks, groups)).summary().reset_index()
    table.insert(0, "method", "partition")
    table.insert(2, "name", names[np.argsort(ranks)])
    return table


def given_modules(cycles: Cycles, partition: pd.Series, seed: int) -> Modules:
    """Make a module of each group's part in each component, as the methods' modules are.

    How it was found is unknown, so it is tested as though Q̄-max had searched for it.
    """
    network, component = cycles.network, cycles.network.components.labels
    groups, names = as_labels(network, partition)
    cyclic = (groups >= 0) & (component >= 0)
    if not cyclic.any():
        raise InputError("no node of the partition lies on a cycle")
    if len(lost := np.delete(names, groups[cyclic])):
        warn(
            f"{len(lost):,} groups of your partition, such as {lost[0]!r}, have no node on a "
            "cycle. No flow returns to them, and they have no row in modules.csv."
        )
    labels = np.full(len(network), -1)
    pairs = np.column_stack([component, groups])[cyclic]
    pieces, labels[cyclic] = np.unique(pairs, axis=0, return_inverse=True)
    order = np.lexsort((rank_by_mass(labels, network.walk.visits), pieces[:, 0]))
    counts = np.bincount(pieces[:, 0], minlength=len(network.components))
    labels, options = look_up(np.argsort(order), labels), SearchOptions("qbar", seed=seed)
    return Modules(labels, "partition", options, counts=counts, cycles=cycles)
