"""The searches that propose partitions to the recommended answer."""

from functools import lru_cache, partial

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod.search.choice import Searcher
from cyclemod.search.kernels import MANY_EDGES
from cyclemod.search.maximize import Search, maximize_graph
from cyclemod.search.parts import Parts

#: Perturbed copies of the network. With fewer, one unlucky search would decide.
COPIES = 3
#: Blocks are replaced once they are finer than a rung by this factor of resolution.
_STALE = 8
#: Fresh searches that improve a winner at most, and the links that they may have in all.
_MOST_TRIES, _TRIED_LINKS = 4, 20_000
#: Given a number of modules, the shares of the usual rounds for a copy and for the answer.
_QUICK, _THOROUGH = 0.01, 0.2


class Searches:
    """They search the parts with one node for each stretch, and give labels of all the nodes."""

    def __init__(self, parts: Parts, stretches: Ints, count: int | None) -> None:
        self._count, self._parts, self._numbers = count, parts, parts.alone
        if (count or 0) <= np.count_nonzero(stretches == parts.alone) < parts.size:
            self._parts, self._numbers = parts.contracted(stretches)
        #: The place of each node's stretch in its part.
        self.places = self._numbers - self._parts.whole[self._numbers]
        self._shift = parts.whole - self._parts.whole[self._numbers]

    def _of_nodes(self, labels: Ints) -> Ints:
        return labels[self._numbers] + self._shift

    def _of_stretches(self, labels: Ints) -> Ints:
        found = np.empty(self._parts.size, np.int32)
        found[self._numbers] = labels - self._shift
        return found

    def searcher(self, copy: int) -> Searcher:
        """Return the search of a perturbed copy, or for 0 that of the parts themselves.

        It starts from one of its finer answers, since growing those blocks is most of the work.
        The very last one would pass on its mistakes, which single moves cannot undo.
        """
        parts = self._parts
        blocks, grown_at = parts.alone.copy(), np.full(len(parts), np.inf)
        perturbed = lru_cache(len(parts.weights) <= MANY_EDGES)(partial(parts.perturbed, copy))

        def search(resolutions: Floats) -> Ints:
            searched = perturbed() if copy else parts
            if self._count:
                return self._with_count(searched, resolutions, copy, _QUICK)
            labels = searched.sketch(resolutions, blocks, copy)
            if (are_stale := (resolutions > 0) & (grown_at >= _STALE * resolutions)).any():
                np.copyto(blocks, labels, where=parts.spread(are_stale))
                grown_at[are_stale] = resolutions[are_stale]
            return self._of_nodes(labels)

        return search

    def _with_count(self, network: Parts, resolutions: Floats, seed: int, effort: float) -> Ints:
        starts, neighbours, weights, strength = network.graph
        shares = starts, neighbours, weights / float(strength.sum()), strength / strength.sum()
        found = maximize_graph(shares, Search(resolutions[0], self._count, seed, effort=effort))
        return self._of_nodes(found.astype(np.int32))

    def improved(self, labels: Ints, repeats: list[Ints], resolutions: Floats, seed: int) -> Ints:
        """Raise the modularity of the parts that have a resolution."""
        if self._count:
            return self._with_count(self._parts, resolutions, seed, _THOROUGH)
        first, *others = map(self._of_stretches, [labels, *repeats])
        found = _crossed(self._parts, first, others, resolutions, seed)
        return self._of_nodes(self._parts.connected(found))


def _crossed(
    parts: Parts, labels: Ints, repeats: list[Ints], resolutions: Floats, seed: int
) -> Ints:
    """Regroup what several searches keep together, since single moves cannot shift such pieces.

    This follows Ovelgönne and Geyer-Schulz (Contemp. Math. 588, 2013).
    """
    tries = np.clip(_TRIED_LINKS // np.maximum(parts.link_counts, 1), 1, _MOST_TRIES)
    best = parts.modularity(labels, resolutions)
    for done in range(int(tries.max())):
        if not (wanted := resolutions * (tries > done)).any():
            break
        stream = 1 + COPIES + _MOST_TRIES * seed + done
        others = [parts.sketch(wanted, parts.alone, stream)] if done else repeats
        found = parts.sketch(wanted, parts.common(labels, *others), stream)
        reached = parts.modularity(found, wanted)
        is_better = (wanted > 0) & (reached > best + 1e-12)
        labels, best = (
            np.where(parts.spread(is_better), found, labels),
            np.where(is_better, reached, best),
        )
    return labels
