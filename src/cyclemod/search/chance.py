"""The test of whether there are modules at all: would a random network show as much?

There are two kinds of random network: one keeps each node's number of links and ignores weights,
and one keeps the links and shuffles their weights. A part has modules if a quick search finds a
higher modularity in it than in each of 199 networks of one kind. By chance that happens at most
once in 100 times. As Besag and Clifford propose (Biometrika 78, 1991), the drawing stops early.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtri_exp, rel_entr, stdtr

from cyclemod._utils.arrays import Floats, Ints, Mask, Sparse
from cyclemod.search.parts import Parts
from cyclemod.search.rings import Rings

#: Random networks of one kind, at most and at least.
DRAWS, _FEWEST_DRAWS = 199, 4
#: After a tie the data cannot pass. So many draws tell whether any beats it, or whether most tie.
_AFTER_A_TIE, _MANY_TIES = 49, 6
#: A chance so small that the outcome is plain. It adds little to the error rate.
PLAIN = 1e-4
#: Modularities this close are equal.
_TIE = 1e-6
#: Rounds that fit the nodes' factors on the weights. Each halves the error.
_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class Outcome:
    """The outcome for each part."""

    #: By how many standard deviations it exceeds the random networks.
    strength: Floats
    #: Whether it exceeds all of them, and whether so far that no more had to be drawn.
    passed: Mask
    is_plain: Mask
    #: Whether it has too few edges to pass: it has about one for each node, or no random network
    #: beats it but some come out equal.
    is_thin: Mask

    def add(self, numbers: Ints, other: "Outcome") -> None:
        """Take the better of two outcomes, for the parts with these numbers."""
        self.strength[numbers] = np.fmax(self.strength[numbers], other.strength)
        self.passed[numbers] |= other.passed
        self.is_plain[numbers] |= other.is_plain
        self.is_thin[numbers] = (self.is_thin[numbers] | other.is_thin) & ~self.passed[numbers]


def against_chance(parts: Parts, labels: Ints, rings: Rings, plain: float = PLAIN) -> Outcome:
    """Test the parts that `labels` cut. Where those are beyond any random network, none is drawn.

    Parts that consist of rings pass untested. With one edge for each node, a random network falls
    into rings too, but flow goes round them all the same.
    """
    wanted, are_rings = parts.module_counts(labels) > 1, rings.make_up(labels)
    degrees = parts.core_degrees()
    log_chance = _log_chance_at_most(parts, labels, degrees)
    is_beyond = wanted & (log_chance < np.log(plain)) & ~are_rings
    strength = np.where(is_beyond, -ndtri_exp(np.minimum(log_chance, -1)), np.nan)
    is_plain = is_beyond | (wanted & are_rings)
    outcome = Outcome(strength, is_plain.copy(), is_plain, np.zeros(len(parts), bool))
    # Rewiring would cut hanging trees off, and the data would differ just by being connected.
    in_core = parts.spread(wanted & ~is_plain) & (degrees > 0)
    if in_core.any():
        cores = parts.inside(np.where(in_core, parts.part, -1))
        outcome.add(cores.numbers_in(parts), _drawn(cores.unweighted(), np.empty((0, 0)), plain))
    is_weighted = wanted & ~is_plain
    if is_weighted.any() and (is_weighted := is_weighted & parts.are_weighted()).any():
        some = parts.only(is_weighted)
        outcome.add(some.numbers_in(parts), _drawn(some, _effects_of_nodes(some), plain))
    # With about one edge a node the test has no power. Shuffling a chain only moves its weak link.
    is_bare = rings.leave_little_to_chance() | (is_weighted & (parts.link_counts <= parts.sizes))
    outcome.is_thin[wanted & ~outcome.passed & is_bare] = True
    return outcome


def _log_chance_at_most(parts: Parts, labels: Ints, degrees: Ints) -> Floats:
    """Bound the chance that a random network has any partition with so many links inside.

    That is Chernoff's bound for one partition, times the number of partitions that are as simple.
    """
    is_core, ends = degrees > 0, np.maximum(parts.total(degrees.astype(float)), 1)
    kept = parts.total(parts.links_inside(np.where(is_core, labels, -1)) * is_core) / ends
    chance = np.minimum(parts.total(parts.by_label(labels, degrees) ** 2) / ends**2, kept)
    nats = ends / 2 * (rel_entr(kept, chance) + rel_entr(1 - kept, 1 - chance))
    sizes = parts.by_label(labels, is_core)
    nodes, count = (np.maximum(parts.total(values), 1) for values in (sizes, np.sign(sizes)))
    for_sizes = np.log(nodes) + gammaln(nodes) - gammaln(count) - gammaln(nodes - count + 1)
    for_members = gammaln(nodes + 1) - parts.total(gammaln(sizes + 1))
    return np.asarray(for_sizes + for_members - nats)


def _drawn(parts: Parts, effects: Floats, plain: float) -> Outcome:
    outcome = Outcome(np.zeros(len(parts)), *np.zeros((3, len(parts)), bool))
    numbers, observed = np.arange(len(parts)), _modularity(parts)
    # Of the amounts by which random networks fall short: sum, sum of squares, ties, and defeats.
    tallies = np.zeros((4, len(parts)))
    for draws in range(1, DRAWS + 1):
        lead = observed - _modularity(parts.randomized(effects, draws))
        tallies += [lead, lead**2, abs(lead) <= _TIE, lead < -_TIE]
        if draws < _FEWEST_DRAWS:
            continue
        total, squares, ties, defeats = tallies
        spread = np.sqrt(np.maximum(squares - total**2 / draws, 0) / (draws - 1))
        outcome.strength[numbers] = strength = total / draws / np.maximum(spread, _TIE)
        outcome.passed[numbers] = unbeaten = ties + defeats == 0
        outcome.is_thin[numbers] = (defeats == 0) & (ties > 0) & (2 * ties < draws)
        # Student's law for one more draw. It says nothing while all draws have come out the same.
        chance = stdtr(draws - 1, -strength / np.sqrt(1 + 1 / draws))
        outcome.is_plain[numbers] = is_plain = unbeaten & (chance < plain) & (spread > _TIE)
        is_settled = is_plain | (defeats > 0) | ((ties > 0) & (draws >= _AFTER_A_TIE))
        is_settled |= (ties >= _MANY_TIES) & (2 * ties >= draws)
        if is_settled.all():
            break
        if is_settled.any():
            left = parts.only(~is_settled)
            kept, parts = left.numbers_in(parts), left
            effects = np.ascontiguousarray(effects[:, left.nodes]) if len(effects) else effects
            numbers, observed, tallies = numbers[kept], observed[kept], tallies[:, kept]
    return outcome


def _modularity(parts: Parts) -> Floats:
    resolutions = np.ones(len(parts))
    return parts.modularity(parts.sketch(resolutions, parts.alone, 0), resolutions)


def _effects_of_nodes(parts: Parts) -> Floats:
    """Return each node's factor on the weights of its links, and a power for what is left of them.

    Busy nodes have heavy links. Shuffling those would make the random networks far more uneven
    than the data, and hide weak modules. The factors are random effects on the logarithms, so they
    are 1 where nodes differ only by chance. The power restores the scatter that their fit took up.
    """
    degrees, shape = parts.degrees.astype(float), (parts.size, parts.size)

    def sums(values: Floats, of: Floats) -> Floats:
        return np.asarray(Sparse((values, parts.neighbours, parts.starts), shape=shape) @ of)

    logs, ones, ends = np.log(parts.weights), np.ones(parts.size), parts.total(degrees)
    mean = parts.spread(parts.total(sums(logs, ones)) / ends)
    logs -= np.repeat(mean, parts.degrees)
    totals, squares = sums(logs, ones), sums(logs**2, ones)
    # Two links of one node have its effect in common, and a link has the effects of two nodes.
    variance, pairs = parts.total(squares) / ends, parts.total(degrees * (degrees - 1))
    of_nodes = np.clip(parts.total(totals**2 - squares) / np.maximum(pairs, 1), 0, variance / 2)
    prior = parts.spread((variance - 2 * of_nodes + _TIE**2) / np.maximum(of_nodes, _TIE**4))
    effects, logs[:] = np.zeros(parts.size), 1
    for _ in range(_ROUNDS):
        effects = (effects + (totals - sums(logs, effects)) / (degrees + prior)) / 2
    fitted = parts.total(degrees / (degrees + prior)) / (ends / 2)
    power = 1 / np.sqrt(1 - np.minimum(fitted, 1 / 2))
    return np.array([np.exp(effects + mean / 2), parts.spread(power)])
