"""`cyclemod.communities` beside the search of two-level directed Infomap, on one thread each."""

import warnings
from dataclasses import replace
from statistics import median

import numpy as np
from sklearn.metrics import normalized_mutual_info_score as nmi

from benchmarks.labelled import labelled
from benchmarks.measure import row, timed
from benchmarks.search import infomap
from cyclemod import communities, read
from cyclemod.cycles.network import from_edges
from cyclemod.datasets import planted

#: The bound on small networks is for those from this many nodes, and that on large ones from this.
SMALL, LARGE = 500, 50_000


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


def _ratio(name, network, seconds, theirs):
    most = 1 if len(network) >= LARGE else 3 if len(network) >= SMALL else None
    figure, detail = f"{name}, {len(network):,} nodes", f"{seconds:.3g} s against {theirs:.3g} s"
    return row(f"{figure}: time", seconds / theirs, most=most, unit="×", detail=detail)


def rows(data):
    networks = {name: network for name, (network, _) in labelled(data).items()}
    if data:
        networks["gnutella31"] = read(data / "gnutella31.csv.gz")
    networks["hubs"] = with_hubs(7000, 70_000, 20, 0.3)
    networks["hubs, mixing 0.3"] = with_hubs(82_000, 700_000, 300, 0.3)
    networks["hubs, mixing 0.6"] = with_hubs(82_000, 600_000, 300, 0.6)
    for name, network in networks.items():
        # Of three rounds the median leaves out the one that compiles.
        rounds = [(ours(network)[0], infomap(network)[0]) for _ in range(3)]
        yield _ratio(name, network, *map(median, zip(*rounds, strict=True)))
    for nodes in (10**5, 10**6):
        network, truth = planted(nodes)
        seconds, found = ours(network)
        yield _ratio("planted", network, seconds, infomap(network)[0])
        labels = np.empty(nodes, int)
        for number, members in enumerate(found):
            labels[list(members)] = number
        yield row(f"planted, {nodes:,} nodes: NMI", nmi(truth, labels), least=0.99)
    rounds = [[ours(network, threads) for threads in (1, 2)] for _ in range(3)]
    one, two = (median(seconds for seconds, _ in own) for own in zip(*rounds, strict=True))
    detail = f"{two:.3g} s against {one:.3g} s"
    yield row("the same on two threads: speed", one / two, least=1.6, unit="×", detail=detail)
    equal = all(again == found for pair in rounds for _, again in pair)
    yield row("the same on two threads: equal modules", float(equal), least=1)
