"""The modules of each period: search its era, hold back what is not supported, and smooth."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import Ints, Mask, Sparse, look_up, renumber, throughput
from cyclemod._utils.messages import collected, report_progress
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.network import Network
from cyclemod.data.data import Period
from cyclemod.measures.tracking.eras import Era, eras_of, held_back
from cyclemod.measures.tracking.numbering import partners
from cyclemod.measures.tracking.record import Record
from cyclemod.measures.tracking.smoothing import Allowed, most_probable
from cyclemod.measures.tracking.support import Window, support
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import ALPHA
from cyclemod.search.partition import Partition

#: Rounds in which the nodes that move together come to agree on the time.
_ROUNDS = 3


def modules_by_period(
    periods: Sequence[Period], record: Record, whole: Partition, threads: int | None
) -> Ints:
    """Return a row of labels for each period, with -1 for a node that has no event in it.

    A module that matches one of the whole has its number, and the others count on from there.
    """
    report_progress("Following the modules")
    networks = [period.network for period in periods]
    is_active = np.array([throughput(network.weights) > 0 for network in networks])
    is_present = np.maximum.accumulate(is_active) & np.maximum.accumulate(is_active[::-1])[::-1]

    def search(era: Era) -> Ints:
        if era == (0, len(periods)):
            return whole.labels
        weights = Sparse(sum(network.weights for network in networks[slice(*era)]))
        linked = int(is_active[slice(*era)].any(axis=0).sum())
        count = whole.options.modules and min(whole.options.modules, linked)
        with collected():
            options = replace(whole.options, modules=count, threads=1)
            return recommend(Network(networks[0].nodes, weights), options).labels

    eras = eras_of(record, lambda eras: in_threads(search, eras, threads))
    start = np.where(is_present, held_back(record, eras, len(whole.labels)), -1)
    labels = start = _like(whole, start)
    for _ in range(_ROUNDS):
        labels = most_probable(record, labels)
    labels = most_probable(record, labels, _supported(record, labels))
    is_settled = ((start == whole.labels) | ~is_present).all(axis=0) & _never_moves(labels)
    return _like(whole, np.where(is_active, np.where(is_settled, start, labels), -1))


def _never_moves(labels: Ints) -> Mask:
    return np.asarray(((labels == labels.max(axis=0)) | (labels < 0)).all(axis=0))


def _like(whole: Partition, labels: Ints) -> Ints:
    """Renumber the modules as those of the whole that they match, and the rest after those."""
    flat = renumber(labels.ravel())
    numbers = partners(flat, np.tile(whole.labels, len(labels)))
    numbers[numbers < 0] = whole.count + np.arange(np.count_nonzero(numbers < 0))
    return look_up(numbers, flat).astype(np.int32).reshape(labels.shape)


def _windows(labels: Ints) -> Iterator[Window]:
    """Yield for each border the stays of every node that end and that begin there."""
    stages, size = labels.shape
    until, since = np.full(labels.shape, stages, np.int16), np.zeros(size, np.int64)
    for stage in range(stages - 2, -1, -1):
        until[stage] = np.where(labels[stage] == labels[stage + 1], until[stage + 1], stage + 1)
    for stage in range(1, stages):
        yield Window(since, stage, until[stage])
        since = np.where(labels[stage] == labels[stage - 1], since, stage)


def _supported(record: Record, labels: Ints) -> Allowed:
    allowed = Allowed(*np.zeros((2, *labels.shape), bool))
    for window in _windows(labels):
        moves = support(record, labels[window.at - 1], labels[window.at], window)
        allowed.shared[window.at, moves.nodes] = moves.together < ALPHA
        allowed.private[window.at, moves.nodes] = moves.alone < ALPHA
    return allowed
