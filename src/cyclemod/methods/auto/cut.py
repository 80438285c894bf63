"""Cut each of some parts into the modules that score highest."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.threads import usable_threads
from cyclemod.methods.auto.searches import COPIES, Searches
from cyclemod.options import SearchOptions
from cyclemod.search.chance import PLAIN, Outcome, against_chance
from cyclemod.search.choice import Choice
from cyclemod.search.evidence import Judge, matches
from cyclemod.search.ladder import FEWEST_NODES, Rung, above_the_ladder, ladder_for
from cyclemod.search.parts import Parts
from cyclemod.search.rings import Rings

#: Entries of all searches that may run at once. A search takes up to 18 bytes for each.
_ENTRIES_AT_ONCE = 3 * 10**8
#: Entries from which a search lasts longer than it takes to start a thread.
_WORTH_A_THREAD = 10**5
#: The rungs inside a module. What they split is searched again.
_INSIDE = (1.0, 0.25)


class Cut:
    """The partition of each part that scores highest."""

    def __init__(self, judge: Judge, options: SearchOptions, *, are_modules: bool = False) -> None:
        self.parts = parts = judge.parts
        self.options, self._rings = options, Rings(judge)
        self._searches = Searches(parts, self._rings.stretches(), options.modules)
        fixed = options.resolution or (options.modules and 1.0)
        self.choice = Choice(judge, COPIES, self._searches.places, may_stay_whole=not fixed)
        if fixed:
            self._descend([(fixed, parts.link_counts > 0)])
        elif are_modules:
            self._descend([(rung, np.ones(len(parts), bool)) for rung in _INSIDE])
        else:
            self._descend(ladder_for(parts.sizes))
            peaks = self.choice.resolution * self.choice.is_sharp
            self._descend(above_the_ladder(parts.sizes, peaks))

    def _descend(self, rungs: list[Rung]) -> None:
        entries = len(self.parts.weights)
        most = max(_ENTRIES_AT_ONCE // entries, 1) if entries >= _WORTH_A_THREAD else 1
        search, *again = map(self._searches.searcher, range(1 + COPIES))
        self.choice.descend(rungs, search, again, min(usable_threads(self.options.threads), most))

    @property
    def is_split(self) -> Mask:
        return np.asarray(self.choice.resolution > 0)

    def tested(self, plain: float = PLAIN) -> Outcome:
        return against_chance(self.parts, self.choice.labels, self._rings, plain)

    def labels(self, wanted: Mask, seed: int) -> Ints:
        """Return the modules of the wanted parts, and the others whole. Only this takes a seed."""
        choice = self.choice
        labels = np.where(self.parts.spread(wanted), choice.labels, self.parts.whole)
        return self._searches.improved(labels, choice.repeats, choice.resolution * wanted, seed)

    def stability(self, labels: Ints) -> Floats:
        """Return the share of the perturbed copies in which each node kept its module."""
        repeats = self.choice.repeats
        return np.mean([matches(labels, other)[0][labels] == other for other in repeats], axis=0)


def divisible(parts: Parts, labels: Ints) -> Parts:
    """Return the modules that are large enough to be cut, as parts."""
    return parts.inside(np.where(np.bincount(labels + 1)[labels + 1] >= FEWEST_NODES, labels, -1))


def cut_further(judge: Judge, labels: Ints, options: SearchOptions) -> tuple[Ints, Floats]:
    """Search inside each module, and split it where that raises the score, until none gains.

    Returns the labels, and the share of the perturbed copies in which a node stayed in its split.
    """
    labels, stability = labels.copy(), np.ones(len(labels))
    nodes, modules = np.arange(len(labels)), labels
    while True:
        inner = divisible(judge.parts, modules)
        if not len(inner):
            return labels, stability
        judge, nodes = judge.within(inner), nodes[inner.nodes]
        cut = Cut(judge, options, are_modules=True)
        found, is_split = inner.connected(cut.choice.labels), inner.spread(cut.is_split)
        labels[nodes[is_split]] = nodes[found[is_split]]
        stability[nodes] *= cut.stability(found)
        modules = np.where(is_split, found, -1)
