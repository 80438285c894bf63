"""One partition of every node that has an edge, with nothing to tune."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    look_up,
    rank_by_mass,
    renumber,
    rows_of,
    sum_by,
)
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod.errors import InputError
from cyclemod.modules.attach import attach
from cyclemod.modules.matching import agreement, stays
from cyclemod.modules.selection.evidence import returning, tempered, traffic
from cyclemod.modules.selection.ladder import as_table
from cyclemod.modules.whole.by_edges import ByEdges, by_edges
from cyclemod.modules.whole.circuits import find_circuits
from cyclemod.modules.whole.levels import nested_levels
from cyclemod.network import Network
from cyclemod.options import SearchOptions
from cyclemod.series.lag import is_of_sequence

#: Unconnected parts are modules too, if those beside the largest hold this share of the weight.
_OTHER_PARTS = 0.1
_OF_SEQUENCE = (
    "Q̄-max, because the counts of a sequence are the flow itself. It weighs how long the sequence "
    "stays and where it returns, which the edges alone do not show."
)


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
    #: The lowest AMI between the edges' answers for this seed and a few others.
    agreement: float
    #: For each node, the share of searches on perturbed weights in which it kept its module.
    stability: Floats


def recommend(network: Network, options: SearchOptions) -> Recommendation:
    """It depends on the network and on `seed`, `modules` and `resolution`, and on no sample."""
    return _recommend(
        network, options.modules, options.resolution, options.seed, threads=options.threads
    )


@kept_on_owner
def _recommend(
    network: Network, count: int | None, resolution: float | None, seed: int, *, threads: int | None
) -> Recommendation:
    weights = traffic(network)
    weight = weights.sum(axis=0) + weights.sum(axis=1)
    nodes = np.flatnonzero(weight)
    if not len(nodes):
        raise InputError("the network has no edge")
    if count and count > len(nodes):
        raise InputError(
            f"{count} modules cannot be given: each needs a node with an edge, so at most "
            f"{len(nodes)} are possible"
        )
    report_progress("Choosing the modules")
    edges = tempered(weights if len(nodes) == len(network) else weights[nodes][:, nodes])
    found = by_edges(edges, count, resolution, seed, threads)
    given = SearchOptions(modules=count, resolution=resolution, threads=threads)
    mended = _by_cycles(network, nodes, edges, found, given)
    labels, reason = mended or (found.labels, found.reason)
    shares = np.sort(sum_by(labels, weight[nodes])) / weight.sum()
    levels = [labels] if mended or count else nested_levels(labels, found.ladder, edges + edges.T)

    def on_all_nodes(own: Ints) -> Ints:
        spread = np.full(len(network), -1)
        spread[nodes] = own
        return look_up(rank_by_mass(spread, weight), spread)

    stability = np.full(len(network), np.nan)
    if found.kept is not None:  # It says nothing of the nodes that cycles have moved.
        stability[nodes] = np.where(stays(labels, found.labels), found.kept, np.nan)
    return Recommendation(
        on_all_nodes(labels),
        list(map(on_all_nodes, levels)),
        found.resolution,
        as_table(found.ladder, found.winner),
        reason,
        bool(
            found.winner
            or mended
            or (not (count or resolution) and shares[:-1].sum() >= _OTHER_PARTS)
        ),
        1.0 if reason == _OF_SEQUENCE else found.agreement,
        stability,
    )


def _by_cycles(
    network: Network, nodes: Ints, edges: Sparse, found: ByEdges, options: SearchOptions
) -> tuple[Ints, str] | None:
    """Return other labels and their reason, if cycles show what the edges do not."""
    is_sequence = is_of_sequence(network) and not (options.modules or options.resolution)
    if not len(network.components):
        return None
    if found.winner and not (is_sequence or _has_arcs(edges, found.labels)):
        return None
    circuits = find_circuits(network, options.threads)
    rebuilt = partial(_with_circuits, found.labels, circuits.labels[nodes], links=edges + edges.T)
    if is_sequence and (found.winner or circuits.is_closed.sum() > 1):
        labels = rebuilt(np.ones_like(circuits.is_closed))
        if labels.any():
            return labels, _OF_SEQUENCE
    wanted = circuits.is_ring if found.winner or options.resolution else circuits.is_closed
    labels = rebuilt(wanted)
    if agreement(labels, found.labels) >= 1 or options.modules not in (None, labels.max() + 1):
        return None
    groups = int(wanted.sum())
    return labels, (found.reason if found.winner else "The edges are too few to show modules.") + (
        f" Cycles show {groups:,} closed group{'s' * (groups > 1)} that flow circles, which edges "
        "alone would not keep whole."
    )


def _has_arcs(edges: Sparse, labels: Ints) -> bool:
    """Whether in some module most edges have a way back only through other modules."""
    home = labels[rows_of(edges)]
    on_cycle = edges.data * returning(edges, np.zeros(len(labels), int))
    return bool(
        (
            2 * sum_by(home, on_cycle * returning(edges, labels))
            < sum_by(home, on_cycle * (home == labels[edges.indices]))
        ).any()
    )


def _with_circuits(labels: Ints, groups: Ints, wanted: Mask, links: Sparse) -> Ints:
    """Make a module of each wanted group. A module that loses most of its nodes so is dissolved."""
    taken = look_up(wanted, groups, False).astype(bool)
    dissolved = 2 * sum_by(labels, 1.0 * taken) > np.bincount(labels)
    rest = np.where(dissolved[labels], -1, labels)
    joined = attach(links, np.where(taken, labels.max() + 1 + groups, rest))
    return renumber(np.where(joined < 0, labels, joined))
