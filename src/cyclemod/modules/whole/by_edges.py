"""The partition that the edges favour: modularity on their roots, at a chosen resolution."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.threads import in_threads, usable_threads
from cyclemod.modules.matching import agreement, stays
from cyclemod.modules.selection.ladder import Candidate, climb, complete, winner
from cyclemod.modules.whole.searches import Searches

#: Seeds whose answers are compared, the user's among them. On a large network all pairs are alike.
_SEEDS, _SEEDS_OF_LARGE = 3, 2
#: Edges of all searches that may run at once. A search takes up to 35 bytes for each.
_EDGES_AT_ONCE = 15 * 10**7
_NO_EVIDENCE = (
    "No partition explains the edges better than chance, so each connected part is one module."
)


@dataclass(frozen=True, eq=False)
class ByEdges:
    labels: Ints
    reason: str
    ladder: list[Candidate]
    #: None if no partition beats chance.
    winner: Candidate | None = None
    resolution: float = 1.0
    agreement: float = 1.0
    kept: Floats | None = None


def by_edges(
    edges: Sparse, count: int | None, resolution: float | None, seed: int, threads: int | None
) -> ByEdges:
    """The choice of the resolution is the same for every seed, which steers the last search."""
    if not edges.nnz:
        alone = np.arange(edges.shape[0]) % (count or edges.shape[0])
        return ByEdges(alone, "The network has only self-loops.", [])
    threads = min(usable_threads(threads), max(_EDGES_AT_ONCE // edges.nnz, 1))
    searches, fixed = Searches(edges, count, threads), resolution or (1.0 if count else None)
    ladder = climb(searches.propose, searches.model, fixed, threads=threads)
    best = winner(ladder, searches.again, threads)
    if not (best or fixed):
        return ByEdges(connected_components(edges, directed=False)[1], _NO_EVIDENCE, ladder)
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
    return ByEdges(labels, reason, ladder, best, chosen.resolution, agreeing, kept)
