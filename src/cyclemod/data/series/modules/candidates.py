"""The best modules on one set of states.

States that occur within a window of each other are grouped by modularity, for windows of many
lengths. Each grouping is turned into a sequence of modules, loses those that no border parts, and
is scored.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, indicator, look_up, renumber, sum_by
from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import report_progress
from cyclemod.data.series.by_time import by_company
from cyclemod.data.series.hidden import MOST_IN_MODEL, HiddenChain
from cyclemod.data.series.modules.arcs import arcs_joined
from cyclemod.data.series.modules.borders import Borders
from cyclemod.data.series.modules.merit import counted_visits, memory_of, score
from cyclemod.data.series.pairs import GAP, company, evenly, pair_counts
from cyclemod.data.series.stays import Stays
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.search.matching import agreement
from cyclemod.search.maximize import Search
from cyclemod.search.modularity import modularity_on

#: A window is sampled by up to so many pairs, and so many for each state, in blocks of time.
_PAIRS, _PER_STATE, _BLOCKS = 10**6, 3000, 8
#: The searches only propose modules, so they get this share of the usual rounds.
_EFFORT = 0.1
#: Time is cut into so many stretches, which are dealt to so many folds.
_STRETCHES, _FOLDS = 64, 8
#: Rounds of Baum–Welch for a candidate. Only the winner is fitted to the end.
_ROUNDS = 5
#: Two candidates are the same if so many of their frames have this adjusted mutual information.
_COMPARED, _SAME = 5000, 0.95
#: Groups of given states must keep this share of their modularity through their own window.
_LASTING = 0.25
#: Frames from which the given states get their places.
_PLACED = 2**18
#: Modularity must beat that of shuffled frames by this factor, and by three standard errors.
_OVER_CHANCE = 1.5


@dataclass(frozen=True, eq=False)
class Rung:
    """The grouping of states by the pairs of frames that lie, on average, `lag` apart."""

    series: Trajectories
    lag: int

    @property
    def _most(self) -> int:
        return min(_PAIRS, _PER_STATE * max(len(self.series.states), 100))

    @cached_property
    def blocks(self) -> list[Sparse]:
        frames = self.series.frames, self.series.starts, len(self.series.states)
        return pair_counts(*frames, 2 * self.lag - 1, up_to=True, blocks=_BLOCKS, most=self._most)

    @cached_property
    def pairs(self) -> Sparse:
        return company(self.blocks)

    @cached_property
    def labels(self) -> Ints:
        return by_company(self.pairs, Search(effort=_EFFORT))

    @cached_property
    def modularity(self) -> float:
        return modularity_on(self.pairs, indicator(self.labels)) if self.pairs.nnz else 0.0

    @property
    def noise(self) -> float:
        """Three standard errors of the modularity of independent frames, at most."""
        return 1.5 / float(np.sqrt(min(self.series.known_frames, self._most)))

    def beats_chance(self) -> bool:
        series = self.series
        at = evenly(len(series), self._most)
        frames = np.random.default_rng(0).permutation(series.frames[at])
        null = replace(series, frames=frames, starts=np.unique(np.searchsorted(at, series.starts)))
        by_chance = Rung(null, self.lag if len(at) == len(series) else 1).modularity
        return self.modularity > _OVER_CHANCE * by_chance + self.noise

    def visits(self) -> Floats:
        """Guess each state's frames in each module: half are in its own, half in its company's."""
        members = indicator(self.labels).toarray()
        shares = members * self.series.populations[:, None] + self.pairs @ members
        return np.asarray(shares * self.series.known_frames / 2)


def rungs(series: Trajectories) -> Iterator[Rung]:
    """Begin at the frames that a state spans, and end where no groups are left."""
    features = series.codebook.features if series.codebook else None
    first = lag = max(features.window // 2, 4 * features.delay, 1) if features else 1
    while lag == first or 4 * lag <= min(np.diff(series.starts).max(), len(series) / 4):
        report_progress(f"Trying a window of {2 * lag - 1:,} frames")
        if (rung := Rung(series, lag)).modularity <= rung.noise:
            return
        yield rung
        if features and features.window:  # Longer windows are descriptions of their own.
            return
        lag *= 2


@dataclass(frozen=True, eq=False)
class Candidate:
    rung: Rung
    #: The frames on which it was judged, and their modules.
    sample: Trajectories
    stays: Stays
    memory: float = 1.0
    #: The module of each state, if the frames simply take their state's.
    labels: Ints | None = None
    #: Whether some of its first modules were arcs of a cycle.
    had_arcs: bool = False

    def repeats(self, other: "Candidate") -> bool:
        """Say whether nearly all frames are grouped as in the other."""
        at = evenly(len(self.sample), _COMPARED)
        return agreement(self.stays.at(at), other.stays.at(at)) > _SAME

    @cached_property
    def score(self) -> float:
        if self.stays.count < 2:
            return 0.0
        reach = self.sample.codebook.features.reach if self.sample.codebook else 0
        return score(self.stays, self.sample.starts, reach + self.memory)


def as_grouped(rung: Rung, sample: Trajectories) -> Candidate:
    """Give each frame the module of its state. States that the user gave are trusted that far."""
    stays = Stays.of_states(sample.frames, sample.starts, rung.labels)
    return Candidate(rung, sample, stays, labels=rung.labels)


def lasting_rungs(series: Trajectories) -> Iterator[Rung]:
    adjacent = None
    for rung in rungs(series):
        adjacent = rung.pairs if adjacent is None else adjacent
        if rung.modularity >= _LASTING * modularity_on(adjacent, indicator(rung.labels)):
            yield rung


def with_borders(found: Candidate) -> Candidate:
    """Given states have no values, so where they lead stands in."""
    assert found.labels is not None
    sample, groups = found.sample, arcs_joined(found.sample, found.stays)
    stays, labels = found.stays.relabelled(groups), look_up(groups, found.labels)
    had_arcs = stays.count < found.stays.count
    rows, before = np.asarray(sample.frames, np.int32), MOST_IN_MODEL + 1
    while 1 < stays.count < before:
        borders = Borders(_places(sample, stays), rows, sample.starts, has_rhythm=False)
        groups, before = borders.merged_once(stays), stays.count
        stays, labels = stays.relabelled(groups), look_up(groups, labels)
    return replace(found, stays=stays, labels=labels, had_arcs=had_arcs)


def _places(sample: Trajectories, stays: Stays) -> Floats:
    """Return each state's chance to be in each module within one of its stays, before or after.

    That changes smoothly across the slices of a well, and steeply across a barrier.
    """
    at = np.resize(evenly(len(sample), _PLACED), min(_PLACED, 16 * len(sample)))
    runs, states = np.searchsorted(sample.starts, at, "right"), sample.frames[at].astype(np.int64)
    modules, size = stays.by_frame(), len(sample.states)
    shifts, columns = np.random.default_rng(0).uniform(-1, 1, len(at)), []
    for module, stay in enumerate(stays.typical):
        near = (at + (shifts * stay).round().astype(int)).clip(
            sample.starts[runs - 1], sample.starts[runs] - 1
        )
        columns.append(sum_by(states, 1.0 * (modules[near] == module), size))
    return np.column_stack(columns) / np.maximum(sum_by(states, None, size), 1)[:, None]


def _held_out(sample: Trajectories, visits: Floats, memory: float, dwell: float) -> Stays:
    """Fit a hidden Markov model, in which each fold of time is decoded by the others' emissions.

    `visits` is a first guess for all folds together, or has each fold's states in turn.
    """
    stride, count = max(int(memory) // 2, 1), visits.shape[1]
    at = np.union1d(evenly(len(sample), len(sample) // stride + 1), sample.starts[:-1])
    frames, starts = _by_fold(sample)[at], np.searchsorted(at, sample.starts)
    if len(visits) == len(sample.states):
        visits = np.tile(visits / _FOLDS, (_FOLDS, 1))
    steps = np.eye(count) * max(dwell / stride, 2) + 1 / count
    chain = HiddenChain.of(visits / stride, steps, np.ones(count), memory / stride, _FOLDS)
    modules = chain.fitted(frames, starts, _ROUNDS, _FOLDS).decode(frames, starts).modules
    modules = renumber(modules.astype(np.int64))
    thinned = Stays.of(modules, starts, int(modules.max()) + 1)
    return replace(thinned, firsts=np.append(at, len(sample))[thinned.firsts])


def _by_fold(sample: Trajectories) -> Ints:
    assert sample.codebook is not None
    stretch = max(len(sample) // _STRETCHES, sample.codebook.features.reach, 1)
    folds = np.arange(len(sample)) // stretch % _FOLDS
    return np.where(sample.frames < 0, GAP, sample.frames + len(sample.states) * folds)


def _merged(sample: Trajectories, borders: Borders, stays: Stays) -> Stays:
    stays = stays.relabelled(arcs_joined(sample, stays))
    stays = stays.relabelled(borders.merged(stays))
    return stays.relabelled(arcs_joined(sample, stays))


def _settled(rung: Rung, sample: Trajectories, borders: Borders, stays: Stays) -> Candidate:
    """Merge the modules, and decode again with the memory that they then have."""
    if (stays := _merged(sample, borders, stays)).count < 2:
        return Candidate(rung, sample, stays)
    memory = memory_of(sample, stays)
    visits = counted_visits(_by_fold(sample), _FOLDS * len(sample.states), stays)
    stays = _held_out(sample, visits, memory, len(sample) / len(stays.modules))
    return Candidate(rung, sample, _merged(sample, borders, stays), memory)


def of_made_states(rung: Rung, sample: Trajectories, borders: Borders) -> Candidate:
    # A window suits a memory that is well below it, and stays that are well above.
    stays = _held_out(sample, rung.visits(), max(rung.lag / 4, 1), 8 * rung.lag)
    return _settled(rung, sample, borders, stays)


def refined(found: Candidate, borders: Borders) -> Candidate:
    """Search again inside each module, since modularity joins small ones. Keep what has borders."""
    if not found.score:
        return found
    sample, stays, parts = found.sample, found.stays, []
    modules = stays.by_frame()
    for module in range(stays.count):
        own = replace(sample, frames=np.where(modules == module, sample.frames, GAP))
        inner = Rung(own, found.rung.lag)
        is_split = own.known_frames and inner.modularity > inner.noise
        parts.append(inner.visits() if is_split else own.populations[:, None] * own.known_frames)
    visits = np.hstack(parts)
    if not stays.count < visits.shape[1] <= MOST_IN_MODEL:
        return found
    split = _held_out(sample, visits, found.memory, len(sample) / len(stays.modules))
    finer = _settled(found.rung, sample, borders, split)
    return finer if finer.stays.count > stays.count and finer.score >= found.score else found
