"""Other levels of structure, nested with the recommended one.

A finer level cuts each module as it would be cut alone. A coarser one cuts the network that has
the modules for its nodes. Either must beat chance plainly.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, Mask
from cyclemod.cycles.network import Network
from cyclemod.methods.auto.cut import Cut, divisible
from cyclemod.methods.auto.linked import Linked
from cyclemod.options import SearchOptions
from cyclemod.search.chance import PLAIN
from cyclemod.search.evidence import Judge
from cyclemod.search.partition import Partition
from cyclemod.search.parts import Parts

#: Levels on either side of the recommended one.
_STEPS = 2
#: The chance that the parts of one level share. So many modules make no false split likelier.
_FOR_ALL_PARTS = 10 * PLAIN
#: A level splits the modules that score at least this share of the best. The others wait.
_CLEAREST = 0.5

Step = Callable[[Parts, Ints, SearchOptions], Ints | None]


def levels_of(network: Network, answer: Partition) -> list[Ints]:
    """Return the answer among the partitions that nest with it, from coarse to fine."""
    if not answer.may_nest:
        return [answer.labels]
    linked, options = Linked.of(network), replace(answer.options, resolution=None)
    parts = linked.parts
    labels = parts.connected(answer.labels[linked.nodes].astype(np.int32))

    def beyond(step: Step) -> list[Ints]:
        levels = [labels]
        while len(levels) <= _STEPS and (found := step(parts, levels[-1], options)) is not None:
            levels.append(found)
        return [linked.numbered(level) for level in levels[1:]]

    return [*beyond(_coarser)[::-1], answer.labels, *beyond(_finer)]


def _finer(parts: Parts, labels: Ints, options: SearchOptions) -> Ints | None:
    inner = divisible(parts, labels)
    if (found := _plain_cut(inner, options)) is None:
        return None
    finer = labels.copy()
    finer[inner.nodes] = inner.nodes[found[0]]
    return finer


def _coarser(parts: Parts, labels: Ints, options: SearchOptions) -> Ints | None:
    coarse, numbers = parts.contracted(labels)
    between = coarse.inside(coarse.part)  # This forgets the weight inside the modules.
    if (found := _plain_cut(between, options)) is None:
        return None
    groups = np.empty(coarse.size, np.int32)
    groups[between.nodes] = np.where(between.spread(found[1]), found[0], between.alone)
    return parts.connected(groups[numbers])


def _plain_cut(parts: Parts, options: SearchOptions) -> tuple[Ints, Mask] | None:
    """Return the labels, and which parts were cut, if any was."""
    if not len(parts.weights):
        return None
    cut = Cut(Judge.of(parts), options)
    is_cut = cut.tested(min(PLAIN, _FOR_ALL_PARTS / len(parts))).is_plain
    is_cut = is_cut & (
        cut.choice.score >= _CLEAREST * cut.choice.score.max(where=is_cut, initial=0)
    )
    return (cut.labels(is_cut, options.seed), is_cut) if is_cut.any() else None
