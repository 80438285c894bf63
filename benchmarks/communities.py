"""`cyclemod.communities` beside its peers, on one thread each and from a network in memory.

Infomap is two-level and directed. igraph's Leiden and NetworKit's PLM maximize modularity once, on
the undirected network. No peer's time includes loading the edges.
"""

import warnings
from dataclasses import replace
from functools import partial
from statistics import median

import igraph
import networkit
import numpy as np
from scipy import sparse

from benchmarks.inputs import real_networks
from benchmarks.measure import timed
from benchmarks.search import infomap
from cyclemod import communities
from cyclemod.cycles.network import from_edges
from cyclemod.datasets import planted

#: Nodes below which a network is small, from which it is of middle size, and from which large.
SMALL, MIDDLE, LARGE = 100, 1000, 10**5
TIMED = ("cyclemod", "Infomap", "Leiden", "PLM")


def with_hubs(nodes, edges, groups, mixing):
    """Return a social network's shape: heavy-tailed degrees and groups, and most edges mutual."""
    rng = np.random.default_rng(0)
    sizes = rng.pareto(2, groups) + 1
    group = np.sort(rng.choice(groups, nodes, p=sizes / sizes.sum()))
    reach = np.append(0, np.cumsum(np.minimum(rng.pareto(1.1, nodes) + 0.3, nodes / 150)))

    def drawn(low, high):
        return np.searchsorted(reach, low + rng.random(edges) * (high - low)) - 1

    sources = drawn(0, reach[-1])
    own = (reach[np.searchsorted(group, group[sources], side)] for side in ("left", "right"))
    targets = np.where(rng.random(edges) < mixing, drawn(0, reach[-1]), drawn(*own))
    pairs = np.column_stack([sources, targets])
    pairs = np.unique(np.vstack([pairs, pairs[rng.random(edges) < 0.7, ::-1]]), axis=0)
    return from_edges(range(nodes), *rng.permutation(nodes)[pairs].T, np.ones(len(pairs)))


def ours(network, threads=1):
    """Time it on a copy that has nothing cached."""
    with warnings.catch_warnings(action="ignore"):
        return timed(lambda: communities(replace(network), threads=threads))


def _undirected(network):
    links = sparse.triu(network.weights + network.weights.T, 1).tocoo()
    return links.data, *(ends.astype(np.uint64) for ends in links.coords)


def _leiden(network):
    weights, *ends = _undirected(network)
    graph = igraph.Graph(len(network), np.column_stack(ends).astype(int))
    return timed(partial(graph.community_leiden, "modularity", weights=weights.tolist()))[0]


def _plm(network):
    weights, *ends = _undirected(network)
    networkit.setNumberOfThreads(1)
    graph = networkit.GraphFromCoo((weights, tuple(ends)), n=len(network), weighted=True)
    return timed(networkit.community.PLM(graph, refine=True).run)[0]


def _race(name, network):
    """Return our ratio to Infomap, and a row. The median of the rounds leaves out compiling."""
    rounds = [
        (*ours(network), infomap(network)[0], _leiden(network), _plm(network))
        for _ in range(1 if len(network) > 5 * LARGE else 3 if len(network) >= LARGE else 7)
    ]
    times, (found, *_), *peers = zip(*rounds, strict=True)
    seconds = dict(zip(TIMED, map(median, [times, *peers]), strict=True))
    ratio = seconds["cyclemod"] / seconds["Infomap"]
    most = 0.5 if len(network) >= LARGE else 2 if len(network) >= MIDDLE else 10
    modules = f"{sum(len(nodes) > 1 for nodes in found):,}"
    return ratio, (
        {"network": name, "nodes": f"{len(network):,}", "modules": modules}
        | {title: f"{value:.2g}" for title, value in seconds.items()}
        | {"to Infomap": _verdict(ratio, most)}
    )


def _verdict(ratio, most):
    return f"{ratio:.2g}" + (f" (**above {most:g}**)" if ratio > most else "")


def _summary(name, text):
    return (
        {"network": name, "nodes": "", "modules": ""}
        | dict.fromkeys(TIMED, "")
        | {"to Infomap": text}
    )


def rows(data):
    ratios = []
    for name, network in sorted(real_networks(data).items(), key=lambda pair: len(pair[1])):
        if not SMALL <= len(network) < MIDDLE:
            ratio, row = _race(name, network)
            ratios += [ratio] * (len(network) >= MIDDLE)
            yield row
    if ratios:
        yield _summary(f"**median from {MIDDLE:,} nodes**", _verdict(median(ratios), 1))
    yield _race("hubs", with_hubs(82_000, 700_000, 300, 0.3))[1]
    for nodes in (10**5, 10**6):
        network = planted(nodes)[0]
        yield _race("planted", network)[1]
    (one, alone), (two, shared) = (ours(network, threads) for threads in (1, 2))
    same = "the same" if alone == shared else "**other**"
    yield _summary(
        "the last, on two threads", f"{one / two:.2g} times as fast, with {same} modules"
    )
