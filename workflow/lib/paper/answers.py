"""Run the methods on the paper's graphs, and name the answer that each gives."""

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from common.arrays import Ints
from cyclemod import Cycles, Modules, Network
from plumbing.own_studies import VARIANTS
from studies.partitions import modules_of

GROUPS, SWITCHES, SINGLE, OTHER = "built groups", "around the switches", "one module", "other"
ABSORBED, CHAINS = "C₃ is no module", "chains"
APART = "the switches against the rest"


def built_groups(network: Network) -> pd.Series:
    """Return for each node the group that it was built in; a group shares its first letter."""
    letters = [name[0] for name in network.nodes]
    return pd.Series(np.unique(letters, return_inverse=True)[1], network.labels)


def switches(network: Network) -> list[list[int]]:
    """Return the nodes of the wheel's two short cycles; none for another graph."""
    if "o0" not in network.index:
        return []
    starts = (0, len(network) // 4)
    return [[network.index[f"{side}{a + k}"] for side in "oi" for k in (0, 1)] for a in starts]


def run(cycles: Cycles, variant: str) -> Modules:
    return modules_of(cycles, VARIANTS[variant] | {"threads": 1})


def _same_groups(labels: Ints, built: Ints) -> bool:
    pairs = set(zip(labels, built, strict=True))
    return bool(labels.min() >= 0 and len(pairs) == len(set(labels)) == len(set(built)))


def _count_chains(network: Network, labels: Ints) -> int:
    """Count the modules that are one connected piece and hold no cycle, as an arc of a ring is."""
    inside = (network.weights.toarray() > 0) & (labels[:, None] == labels)
    pieces, edges = connected_components(inside, directed=False)[1], inside.sum(axis=1)
    members = (labels == module for module in range(labels.max() + 1))
    return sum(
        len(set(pieces[nodes])) == 1 and edges[nodes].sum() == nodes.sum() - 1 for nodes in members
    )


def answer(modules: Modules) -> str:
    return answer_on(modules.network, modules.labels)


def answer_on(network: Network, labels: Ints) -> str:
    built, count = built_groups(network).to_numpy(), labels.max() + 1
    if labels.max() == 0:
        return SINGLE
    if _same_groups(labels, built):
        return GROUPS
    if built.max() == 2 == count and _same_groups(labels[built < 2], built[built < 2]):
        return ABSORBED
    # Before the switches, since a partition into chains may leave both switches whole.
    if _count_chains(network, labels) > 1:
        return CHAINS
    held = [set(labels[nodes]) for nodes in switches(network)]
    if held and held[0] != held[1] and all(len(each) == 1 and min(each) >= 0 for each in held):
        return SWITCHES
    if held and count == 2 and np.sum(np.isin(labels, [*held[0], *held[1]])) == 8:
        return APART
    return OTHER


def answer_shares(answers: pd.DataFrame) -> pd.DataFrame:
    """Return the share of seeds that give each answer."""
    shares = answers.groupby(["graph", "method", "steps"])["answer"].value_counts(normalize=True)
    return shares.sort_index().rename("share").reset_index()
