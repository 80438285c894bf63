"""The partition that the edges favour: modularity on their roots, at a chosen resolution."""

from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Ints, Sparse
from cyclemod._utils.threads import in_threads, usable_threads
from cyclemod.methods.auto.searches import Searches
from cyclemod.options import SearchOptions
from cyclemod.search.ladder import Candidate, as_table, climb, complete, winner
from cyclemod.search.matching import agreement, stays
from cyclemod.search.partition import Partition

#: Seeds whose answers are compared, the user's among them. On a large network all pairs are alike.
_SEEDS, _SEEDS_OF_LARGE = 3, 2
#: Edges of all searches that may run at once. A search takes up to 35 bytes for each.
_EDGES_AT_ONCE = 15 * 10**7
_NO_EVIDENCE = (
    "No partition explains the edges better than chance, so each connected part is one module."
)


def by_edges(edges: Sparse, options: SearchOptions) -> Partition:
    """The choice of the resolution is the same for every seed, which steers the last search."""
    count, resolution, seed = options.modules, options.resolution, options.seed

    def partition(
        labels: Ints, ladder: list[Candidate], best: Candidate | None, **more: Any
    ) -> Partition:
        more |= {"scan": as_table(ladder, best), "ladder": ladder, "has_modules": bool(best)}
        return Partition(labels, options.method, options, **more)

    if not edges.nnz:
        alone = np.arange(edges.shape[0]) % (count or edges.shape[0])
        return partition(alone, [], None, reason="The network has only self-loops.")
    threads = min(usable_threads(options.threads), max(_EDGES_AT_ONCE // edges.nnz, 1))
    searches, fixed = Searches(edges, count, threads), resolution or (1.0 if count else None)
    ladder = climb(searches.propose, searches.model, fixed, threads=threads)
    best = winner(ladder, searches.again, threads)
    if not (best or fixed):
        parts = connected_components(edges, directed=False)[1]
        return partition(parts, ladder, None, reason=_NO_EVIDENCE)
    chosen = best or ladder[0]
    complete(chosen, searches.again, threads)
    answer = partial(searches.answer, searches.pooled(chosen))
    seeds = range(seed, seed + (_SEEDS_OF_LARGE if searches.is_large else _SEEDS))
    labels, *others = in_threads(answer, seeds, threads)
    how = "as asked" if fixed else f"the best of {len(ladder)} that were tried"
    reason = (
        f"Modularity of the roots of the weights, at resolution {chosen.resolution:g}, {how}. Its "
        f"evidence is {chosen.evidence:.2g} nats a node, and {chosen.stability:.0%} of the nodes "
        "keep their module when the weights are perturbed."
    )
    agreeing = min(agreement(*pair) for pair in combinations([labels, *others], 2))
    kept = np.mean(list(in_threads(partial(stays, labels), chosen.repeats, threads)), axis=0)
    figures = {"resolution": chosen.resolution, "agreement": agreeing, "stability": kept}
    return partition(labels, ladder, best, reason=reason, **figures)
