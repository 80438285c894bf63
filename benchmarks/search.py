"""From a graph in memory to modules, beside two-level directed Infomap, on one thread each."""

from dataclasses import replace

import numpy as np
from infomap import Infomap
from sklearn.metrics import adjusted_mutual_info_score, normalized_mutual_info_score

from benchmarks.measure import row, timed
from cyclemod import decompose, find_modules
from cyclemod.datasets import planted


def infomap(network):
    """Return the seconds of its search alone, without loading the edges."""
    search, edges = Infomap(directed=True, two_level=True, silent=True), network.weights.tocoo()
    search.add_links(np.column_stack([edges.row, edges.col, edges.data]))
    seconds, result = timed(search.run)
    modules = result.modules()
    return seconds, [modules.get(node, -1) for node in range(len(network))]


def ours(network, method, **options):
    """Solve the walk, sample and search, on a copy that has nothing cached."""
    return timed(
        lambda: find_modules(decompose(replace(network), threads=1), method, threads=1, **options)
    )


def rows(_data):
    for method in ("qbar", "cmsm"):  # Compile.
        ours(planted(20_000)[0], method, scale="auto" if method == "qbar" else np.inf)
    for nodes, resolution in ((10**5, 20), (10**6, 200)):
        (network, truth), name = planted(nodes), f"{nodes:,} nodes"
        theirs, labels = infomap(network)
        yield row(f"{name}: NMI of Infomap", normalized_mutual_info_score(truth, labels))
        runs = [("Q̄-max", "qbar", {}, 1, 0.85)]
        runs.append((f"Q̄-max at R = {resolution}", "qbar", {"resolution": resolution}, None, 0.99))
        if nodes == 10**5:
            runs.append(("CMSM", "cmsm", {}, 5, None))
        for title, method, options, most, least in runs:
            seconds, found = ours(network, method, **options)
            detail, score = f"{seconds:.1f} s against {theirs:.1f} s", normalized_mutual_info_score
            yield row(
                f"{name}: time of {title} to Infomap's",
                seconds / theirs,
                most=most,
                unit="×",
                detail=detail,
            )
            yield row(
                f"{name}: NMI of {title}",
                score(truth, found.labels),
                least=least,
                detail=f"{found.count:,} modules",
            )
        if nodes == 10**5:
            seconds, found = ours(network, "qbar", scale="auto")
            detail = f"{found.count:,} modules in {seconds:.0f} s"
            yield row(
                f"{name}: AMI with --scale auto",
                adjusted_mutual_info_score(truth, found.labels),
                least=0.98,
                detail=detail,
            )
