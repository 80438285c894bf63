"""One partition of every node that has an edge, with nothing to tune."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, Sparse, look_up, renumber, sum_by
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod._utils.words import counted
from cyclemod.cycles.network import Network
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.methods.auto.by_edges import by_edges
from cyclemod.methods.auto.circuits import find_circuits, may_hide_circuits
from cyclemod.methods.auto.linked import Linked
from cyclemod.options import SearchOptions
from cyclemod.search.attach import attach
from cyclemod.search.matching import agreement, stays
from cyclemod.search.partition import Partition

#: Unconnected parts are modules too, if those beside the largest hold this share of the weight.
_OTHER_PARTS = 0.1


def recommend(network: Network, options: SearchOptions) -> Partition:
    """It depends on the data and on `seed`, `modules` and `resolution`, and on no user's sample.

    Modules count from 0 by falling weight. A node with no edge gets -1.
    """
    asked = SearchOptions(modules=options.modules, resolution=options.resolution, seed=options.seed)
    return _recommend(network, asked, threads=options.threads)


@kept_on_owner
def _recommend(network: Network, asked: SearchOptions, *, threads: int | None) -> Partition:
    linked, options = Linked.of(network), replace(asked, threads=threads)
    if not len(linked.nodes):
        raise InputError("the network has no edge")
    if options.modules and options.modules > len(linked.nodes):
        raise InputError(
            f"{options.modules} modules cannot be given: each needs a node with an edge, so at "
            f"most {len(linked.nodes)} are possible"
        )
    report_progress("Choosing the modules")
    return data_of(network).recommended(options) or _of_network(network, linked, options)


def _of_network(network: Network, linked: Linked, options: SearchOptions) -> Partition:
    found = by_edges(linked.edges, options)
    found = _by_cycles(network, linked, found) or found
    shares = np.sort(sum_by(found.labels, linked.weight[linked.nodes])) / linked.weight.sum()
    has_parts = not found.is_prescribed and shares[:-1].sum() >= _OTHER_PARTS
    stability = np.full(len(network), np.nan)
    stability[linked.nodes] = np.nan if found.stability is None else found.stability
    return replace(
        found,
        labels=linked.numbered(found.labels),
        has_modules=bool(found.has_modules or has_parts),
        stability=stability,
        ladder=() if options.modules else found.ladder,
    )


def _by_cycles(network: Network, linked: Linked, found: Partition) -> Partition | None:
    """Return another partition, if cycles show what the edges do not."""
    edges, options = linked.edges, found.options
    if not may_hide_circuits(edges, found) or not len(network.components):
        return None
    circuits = find_circuits(network, options.threads)
    wanted = circuits.is_ring if found.has_modules or options.resolution else circuits.is_closed
    labels = _with_circuits(found.labels, circuits.labels[linked.nodes], wanted, edges + edges.T)
    if agreement(labels, found.labels) >= 1 or options.modules not in (None, labels.max() + 1):
        return None
    start = found.reason if found.has_modules else "The edges are too few to show modules."
    groups = counted(int(wanted.sum()), "group")
    reason = f"{start} Cycles show {groups} that flow goes round, which edges alone would cut."
    stability = found.stability
    if stability is not None:  # It says nothing of the nodes that cycles have moved.
        stability = np.where(stays(labels, found.labels), stability, np.nan)
    return replace(
        found, labels=labels, reason=reason, has_modules=True, stability=stability, ladder=()
    )


def _with_circuits(labels: Ints, groups: Ints, wanted: Mask, links: Sparse) -> Ints:
    """Make a module of each wanted group. A module that loses most of its nodes so is dissolved."""
    taken = look_up(wanted, groups, False).astype(bool)
    dissolved = 2 * sum_by(labels, 1.0 * taken) > np.bincount(labels)
    rest = np.where(dissolved[labels], -1, labels)
    joined = attach(links, np.where(taken, labels.max() + 1 + groups, rest))
    return renumber(np.where(joined < 0, labels, joined))
