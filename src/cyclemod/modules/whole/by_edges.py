"""The partition that the edges favour: modularity on their roots, at a chosen resolution."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.threads import in_threads
from cyclemod.modules.matching import agreement
from cyclemod.modules.optimize.maximize import Search, maximize_explicit
from cyclemod.modules.selection.evidence import EdgeModel
from cyclemod.modules.selection.ladder import Candidate, climb, measured, perturbed, winner

#: Shares of the usual rounds: for the many searches that choose, and for those that answer.
_CHOOSING_EFFORT, _ANSWERING_EFFORT = 0.01, 0.2
#: Perturbed networks, and searches with other seeds. With fewer, one unlucky search would decide.
_PERTURBED, _OTHER_SEEDS = 3, 3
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


def _search(model: EdgeModel, search: Search, resolution: float) -> Ints:
    return maximize_explicit(model.links, model.mass, replace(search, resolution=resolution))


def _on_perturbed(edges: Sparse, search: Search, number: int, candidate: Candidate) -> Ints:
    model = EdgeModel(perturbed(edges, np.random.default_rng(number)))
    return _search(model, replace(search, seed=number), candidate.resolution)


def by_edges(
    edges: Sparse, count: int | None, resolution: float | None, seed: int, threads: int | None
) -> ByEdges:
    """The choice of the resolution is the same for every seed, which steers the last search."""
    if not edges.nnz:
        alone = np.arange(edges.shape[0]) % (count or edges.shape[0])
        return ByEdges(alone, "The network has only self-loops.", [])
    model, search = EdgeModel(edges), Search(count=count, effort=_CHOOSING_EFFORT)
    fixed = resolution or (1.0 if count else None)
    ladder = climb(partial(_search, model, search), model, fixed, threads=threads)
    again = [partial(_on_perturbed, edges, search, 1 + number) for number in range(_PERTURBED)]
    best = winner(ladder, again, threads)
    if not (best or fixed):
        return ByEdges(connected_components(edges, directed=False)[1], _NO_EVIDENCE, ladder)
    chosen = best or measured(ladder[0], again, threads)

    def answer(number: int) -> Ints:
        own = replace(search, seed=seed + number, effort=_ANSWERING_EFFORT)
        return _search(model, own, chosen.resolution)

    labels, *others = in_threads(answer, range(1 + _OTHER_SEEDS), threads)
    how = "as asked" if fixed else f"the best of {len(ladder)} that were tried"
    reason = (
        f"Modularity of the roots of the weights, at resolution {chosen.resolution:g}, {how}. Its "
        f"evidence is {chosen.evidence:.2g} nats a node, and {chosen.stability:.0%} of the nodes "
        "keep their module when the weights are perturbed."
    )
    agreeing = min(agreement(*pair) for pair in combinations([labels, *others], 2))
    kept = measured(replace(chosen, labels=labels), again, threads).kept
    return ByEdges(labels, reason, ladder, best, chosen.resolution, agreeing, kept)
