"""From a graph in memory to modules, beside two-level directed Infomap, on one thread each."""

from dataclasses import replace

import numpy as np
from infomap import Infomap

from benchmarks.measure import row, timed
from cyclemod import decompose, find_modules
from cyclemod.datasets import planted


def infomap(network):
    """Return the seconds of its search alone, without loading the edges."""
    search, edges = Infomap(directed=True, two_level=True, silent=True), network.weights.tocoo()
    search.add_links(np.column_stack([edges.row, edges.col, edges.data]))
    return timed(search.run)


def ours(network, method, **options):
    """Solve the walk, sample and search, on a copy that has nothing cached."""
    return timed(
        lambda: find_modules(decompose(replace(network), threads=1), method, threads=1, **options)
    )


def rows(_data):
    for method in ("qbar", "cmsm"):  # Compile.
        ours(planted(20_000)[0], method)
    for nodes, resolution in ((10**5, 20), (10**6, 200)):
        network = planted(nodes)[0]
        theirs = infomap(network)[0]
        runs = [("Q̄-max", "qbar", {}, 1)]
        runs.append((f"Q̄-max at R = {resolution}", "qbar", {"resolution": resolution}, None))
        if nodes == 10**5:
            runs.append(("CMSM", "cmsm", {}, 5))
        for title, method, options, most in runs:
            seconds, found = ours(network, method, **options)
            detail = f"{seconds:.1f} s against {theirs:.1f} s; {found.count:,} modules"
            figure = f"{nodes:,} nodes: time of {title} to Infomap's"
            yield row(figure, seconds / theirs, most=most, unit="×", detail=detail)
