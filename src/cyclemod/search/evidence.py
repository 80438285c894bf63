"""The score of a module: its evidence times its stability. A partition scores the sum.

Evidence is how much more of a module's weight stays inside than chance would keep there, as a
Kullback–Leibler divergence, times the module's share of the weight. Stability says how well
searches on perturbed weights find the module again.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import rel_entr

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod.search import label_kernels, link_kernels
from cyclemod.search.parts import Parts

#: Weak blocks of a dense network hold none of their weakened links, and must still be ranked.
_LEAST_HELD = 0.01
#: The share held in a part that has no link to tell by. No module is split on so little.
_UNTESTED = 0.5
#: Chances stay this far from 0 and 1, where their logarithms are finite.
_NEARLY = 1e-12


@dataclass(frozen=True, eq=False)
class Judge:
    """Weighs the modules of some parts against the connected components that they lie in."""

    parts: Parts
    #: Each node's strength in the whole network, and its share of its component's.
    strength: Floats
    shares: Floats
    #: Each node's strong component in the whole network.
    components: Ints

    @classmethod
    def of(cls, parts: Parts) -> "Judge":
        """Take each part for a network of its own."""
        totals = parts.spread(parts.total(parts.strength))
        shares = np.divide(parts.strength, totals, out=np.zeros(parts.size), where=totals > 0)
        return cls(parts, parts.strength, shares, parts.strong_components(parts.whole))

    def within(self, parts: Parts) -> "Judge":
        """Return the judge of parts that were taken from these."""
        nodes = parts.nodes
        return Judge(parts, self.strength[nodes], self.shares[nodes], self.components[nodes])

    def evidence(self, labels: Ints) -> Floats:
        """Return that of each label, in nats for each unit of weight.

        An edge that lies on a cycle stays inside only if its module holds a way back too. So an
        arc of a ring has no evidence, while a cluster of an acyclic network keeps all of its own.
        """
        parts, inside = self.parts, np.empty(len(labels))
        returning = parts.strong_components(labels)
        link_kernels.weigh_returning(parts.links, labels, self.components, returning, inside)
        return self._divergence(labels, inside)

    def at_most(self, labels: Ints, wanted: Mask) -> Floats:
        """Return a bound on the evidence that is quick to find, as it asks for no way back."""
        return self._divergence(labels, self.parts.weight_inside(labels, wanted))

    def _divergence(self, labels: Ints, inside: Floats) -> Floats:
        evidence = np.zeros(len(labels))
        sums = np.zeros((len(labels), 5))
        label_kernels.sum_modules(labels, inside, self.strength, self.shares, sums)
        used = np.flatnonzero(sums[:, 0])
        kept, strength, share, odds, to_itself = sums[used].T
        # A node's links go to the other nodes, by their shares.
        kept, chance = np.minimum(kept / strength, 1), odds - to_itself / share
        chance = np.clip(chance, _NEARLY, 1 - _NEARLY)
        nats = rel_entr(kept, chance) + rel_entr(1 - kept, 1 - chance)
        evidence[used] = share * nats * (kept > chance)
        return evidence


def stability(parts: Parts, trials: Floats) -> Floats:
    """Return that of each label, from the mean over the copies of its overlap and `Parts.held`.

    It is the module's overlap with its best match in a copy, times the share of its links that
    stay inside a module when the copy weakens them. The overlap alone would trust the
    crumbs of a sparse network, which hold together only by the links that made them.
    """
    overlap, inside, held = trials
    # A module of which no link was weakened is taken to hold as well as the others do.
    usual = _share(parts.total(held), parts.total(inside), np.full(len(parts), _UNTESTED))
    return np.asarray(overlap * np.maximum(_share(held, inside, parts.spread(usual)), _LEAST_HELD))


def _share(some: Floats, whole: Floats, of_nothing: Floats) -> Floats:
    return np.asarray(np.divide(some, whole, out=of_nothing, where=whole > 0))


def matches(labels: Ints, other: Ints) -> tuple[Ints, Floats]:
    """Return for each label the module of `other` that is most like it, and their Jaccard index.

    The mean of that index over repeats is Hennig's stability (Comput. Stat. Data Anal. 52, 2007).
    """
    found = np.zeros(len(labels), np.int32), np.zeros(len(labels))
    label_kernels.best_matches(labels, other, np.zeros((4, len(labels)), np.int32), found)
    return found
