"""Fit the hidden Markov model between chosen modules to the end, and decode the whole series."""

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, indicator, look_up, sum_by
from cyclemod.data.series.hidden import MOST_IN_MODEL, Hidden, HiddenChain
from cyclemod.data.series.modules.choice import Choice, sampled
from cyclemod.data.series.modules.merit import counted_visits, memory_of
from cyclemod.data.series.pairs import BLOCKS, company, pair_counts
from cyclemod.data.series.stays import Stays
from cyclemod.data.series.trajectories import Trajectories


def _fitted(sample: Trajectories, visits: Floats, stays: Stays, memory: float) -> HiddenChain:
    steps = np.diag(stays.frames + 1) + stays.jumps + 1 / stays.count
    chain = HiddenChain.of(visits, steps, stays.frames / len(sample), memory)
    return chain.fitted(sample.frames, sample.starts)


def _of_labels(sample: Trajectories, labels: Ints) -> HiddenChain:
    """Start from the states' modules. Half a frame's state may be that of the frame beside it."""
    frames = sample.frames, sample.starts
    stays = Stays.of_states(*frames, labels)
    beside = company(pair_counts(*frames, len(labels), 1, blocks=1)) @ indicator(labels).toarray()
    visits = counted_visits(sample.frames, len(labels), stays) + beside * sample.known_frames
    memory = memory_of(sample, stays) if sample.codebook else 1.0
    return _fitted(sample, visits / 2, stays, memory)


def _decoded(series: Trajectories, sample: Trajectories, chain: HiddenChain) -> Hidden:
    found = chain.decode(series.frames, series.starts, BLOCKS)
    on_sample = found if sample is series else chain.decode(sample.frames, sample.starts)
    missing = chain.missing_information(sample.frames, sample.starts, on_sample.steps.sum(axis=0))
    return Hidden(chain, found, missing)


def fitted_to_labels(series: Trajectories, labels: Ints) -> Hidden:
    """Take modules that were prescribed. They keep their numbers."""
    sample = sampled(series)
    return _decoded(series, sample, _of_labels(sample, labels))


def fitted_to_choice(choice: Choice) -> tuple[Ints, Hidden | None]:
    """Return each state's module and the model. Modules count from 0 by falling share of frames."""
    series, best = choice.series, choice.best
    sample = best.sample if best else sampled(series)
    if best is None:
        chain = _of_labels(sample, np.zeros(len(series.states), np.int64))
    elif best.labels is None:
        visits = counted_visits(sample.frames, len(series.states), best.stays)
        chain = _fitted(sample, visits, best.stays, best.memory)
    elif best.stays.count <= MOST_IN_MODEL:
        chain = _of_labels(sample, best.labels)
    else:
        return best.labels, None
    modules = chain.decode(sample.frames, sample.starts).modules
    frames = sum_by(np.where(sample.frames < 0, -1, modules), None)
    order = np.argsort(-frames, kind="stable")[: min(np.count_nonzero(frames), len(series.states))]
    hidden = _decoded(series, sample, chain.reordered(order))
    return _owners(hidden.decoded.visits), hidden


def _owners(visits: Floats) -> Ints:
    """Give each state to the module with most of its frames, and each module at least one state."""
    totals = visits.sum(axis=1)
    labels = np.where(totals > 0, visits.argmax(axis=1), -1)
    for module in np.setdiff1d(np.arange(visits.shape[1]), labels):
        is_spare = look_up(sum_by(labels, None), labels, 0) > 1
        labels[np.argmax(is_spare * visits[:, module] / np.maximum(totals, FLOOR))] = module
    return labels
