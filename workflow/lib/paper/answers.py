"""Run the methods on the paper's graphs, and name the answer that each gives."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Ints, keep_entries, rows_of, with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.modules.find import find_modules
from cyclemod.modules.modules import Modules
from cyclemod.network import Network

#: The paper also holds the two maximizers to two modules.
VARIANTS: dict[str, tuple[str, int | None]] = {
    "CMSM": ("cmsm", None),
    "Q̄-max": ("qbar", None),
    "Q-max": ("q", None),
    "Q̄-max, m = 2": ("qbar", 2),
    "Q-max, m = 2": ("q", 2),
}
GROUPS, SWITCHES, SINGLE, OTHER = "built groups", "around the switches", "one module", "other"
ABSORBED, CHAINS = "C₃ is no module", "chains"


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
    method, count = VARIANTS[variant]
    if method == "q" and cycles.source != "exact":
        # The baseline should know no more than the sample does.
        flow = with_data(cycles.network.walk.flow, cycles.edge_flow)
        seen = keep_entries(flow, flow.data > 0)
        cycles = replace(cycles, network=replace(cycles.network, weights=seen))
    return find_modules(cycles, method, modules=count, threads=1)


def _same_groups(labels: Ints, built: Ints) -> bool:
    pairs = set(zip(labels, built, strict=True))
    return bool(labels.min() >= 0 and len(pairs) == len(set(labels)) == len(set(built)))


def _count_chains(modules: Modules) -> int:
    """Count the modules that are one connected piece and hold no cycle, as an arc of a ring is."""
    weights, labels = modules.network.weights, modules.labels
    inside = keep_entries(weights, labels[rows_of(weights)] == labels[weights.indices])
    pieces, edges = connected_components(inside, directed=False)[1], np.diff(inside.indptr)
    members = (labels == module for module in range(modules.count))
    return sum(
        len(set(pieces[nodes])) == 1 and edges[nodes].sum() == nodes.sum() - 1 for nodes in members
    )


def answer(modules: Modules) -> str:
    labels, built = modules.labels, built_groups(modules.network).to_numpy()
    if labels.max() == 0:
        return SINGLE
    if _same_groups(labels, built):
        return GROUPS
    if built.max() == 2 == modules.count and _same_groups(labels[built < 2], built[built < 2]):
        return ABSORBED
    # Before the switches, since a partition into chains may leave both switches whole.
    if _count_chains(modules) > 1:
        return CHAINS
    held = [set(labels[nodes]) for nodes in switches(modules.network)]
    if held and held[0] != held[1] and all(len(each) == 1 and min(each) >= 0 for each in held):
        return SWITCHES
    return OTHER


def answer_rows(cycles: Cycles, **keys: Any) -> list[dict[str, Any]]:
    """Return one row for each method, which starts with `keys`."""
    rows = []
    for variant in VARIANTS:
        found = run(cycles, variant)
        row = {"method": variant, "modules": found.count, "answer": answer(found)}
        rows.append(keys | row | {"qbar": found.qbar, "q": found.q})
    return rows


def affiliation_rows(cycles: Cycles, graph: str) -> pd.DataFrame:
    """Return every method's affiliations, for drawing."""
    tables = {(graph, variant): run(cycles, variant).affiliations() for variant in VARIANTS}
    return pd.concat(tables, names=["graph", "method", None]).reset_index(level=[0, 1])


def answer_shares(answers: pd.DataFrame) -> pd.DataFrame:
    """Return the share of seeds that give each answer."""
    shares = answers.groupby(["graph", "method", "steps"])["answer"].value_counts(normalize=True)
    return shares.sort_index().rename("share").reset_index()
