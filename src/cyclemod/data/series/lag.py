"""Choose the time scale of a series: the window on which its modules are found, and the lag.

States belong together if they occur within a window of each other. A short window cuts slow motion
into slices, which change as it grows. True modules stay the same, so the window doubles until they
do. A window also averages over the phases of an oscillation, which one lag would not.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import entr

from cyclemod._utils.arrays import Floats, Ints, Sparse, contract, indicator, look_up, sum_by
from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import report_progress
from cyclemod.data.series.by_time import by_company
from cyclemod.data.series.counting import Windows
from cyclemod.data.series.kinetics.markov import relaxation_times
from cyclemod.data.series.pairs import company, pair_counts, spread_over, summed
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.search.maximize import Search
from cyclemod.search.modularity import modularity_on

#: A window is sampled by so many pairs, in so many blocks of time.
_PAIRS, _BLOCKS = 10**6, 8
#: The searches only compare windows, so they get this share of the usual rounds.
_EFFORT = 0.1
#: Modules are compared with those of so many longer windows. The logarithm of their score falls
#: by this much for each nat by which they differ.
_FOLLOWING, _STRICTNESS = 2, 1.5
#: Modules that group no states are the last resort, and keep this share of their score.
_UNGROUPED = 0.3
#: Modules differ by less than this many nats if they are the same but for their borders.
_SAME = 0.15
#: Modularity must beat that of shuffled frames by this factor and this margin.
_OVER_CHANCE, _MARGIN = 1.5, 0.02
#: Modules hold if this share of the pairs stays inside them, or they keep this much modularity.
_STAYING, _KEPT = 0.85, 0.9
#: The lag doubles while they hold and the slowest time scale grows by this factor.
_CONVERGED = 1.1
#: That time scale is solved between so many of the heaviest modules.
_TIMED_MODULES = 100
#: Arcs are met far less often than by chance half a turn later, and more often a whole turn later.
_DIP, _PEAK = 0.5, 1.3
#: Frames, and heaviest modules, on which that is judged. A series must hold a few turns.
_JUDGED_FRAMES, _JUDGED_MODULES, _FEWEST_TURNS = 2**15, 8, 6


@dataclass(frozen=True, eq=False)
class _Rung:
    """The modules for pairs of frames that lie, on average, `lag` apart."""

    lag: int
    blocks: list[Sparse]

    @cached_property
    def pairs(self) -> Sparse:
        return company(self.blocks)

    @cached_property
    def labels(self) -> Ints:
        return by_company(self.pairs, Search(effort=_EFFORT))

    @cached_property
    def staying(self) -> float:
        return float(contract(self.pairs, self.labels).diagonal().sum())

    @cached_property
    def modularity(self) -> float:
        return modularity_on(self.pairs, indicator(self.labels))


def _rung(series: Trajectories, lag: int) -> _Rung:
    frames = series.frames, series.starts, len(series.states)
    return _Rung(lag, pair_counts(*frames, 2 * lag - 1, up_to=True, blocks=_BLOCKS, most=_PAIRS))


@dataclass(frozen=True, eq=False)
class _Ladder:
    series: Trajectories
    _rungs: dict[int, _Rung | None] = field(default_factory=dict)

    def __getitem__(self, number: int) -> _Rung | None:
        """Return the rung whose lag is 2 to this power, if the trajectories are long enough."""
        if number not in self._rungs:
            fits = not number or 2 ** (number + 2) <= np.diff(self.series.starts).max()
            report_progress(f"Trying a lag of {2**number:,}")
            rung = _rung(self.series, 2**number) if fits else None
            self._rungs[number] = rung if rung and any(block.nnz for block in rung.blocks) else None
        return self._rungs[number]

    def entropy(self, labels: Ints) -> float:
        return float(entr(np.bincount(labels + 1, self.series.populations)).sum())

    def difference(self, rung: _Rung, other: _Rung | None) -> float:
        """Return the variation of information by frame. Past the last rung there is one module."""
        if other is None:
            return self.entropy(rung.labels)
        pairs = (rung.labels + 1).astype(np.int64) * (other.labels.max() + 2) + other.labels + 1
        joint = self.entropy(np.unique(pairs, return_inverse=True)[1])
        return 2 * joint - self.entropy(rung.labels) - self.entropy(other.labels)


def _oscillates(series: Trajectories, labels: Ints) -> bool:
    """Say whether the series runs through these modules like clockwork."""
    stride = -(-int(np.diff(series.starts).max()) // _JUDGED_FRAMES)
    longest = int(np.diff(series.starts).argmax())
    frames = series.frames[series.starts[longest] : series.starts[longest + 1] : stride]
    modules = look_up(labels, np.asarray(frames))
    heaviest = np.argsort(-sum_by(modules, None), kind="stable")[:_JUDGED_MODULES]
    marks, count = modules == heaviest[:, None], len(modules)
    power = (abs(np.fft.rfft(marks, 2 * count)) ** 2).sum(axis=0)
    lags = np.arange(count // _FEWEST_TURNS)
    again = np.fft.irfft(power)[lags] / (count - lags) / max((marks.mean(axis=1) ** 2).sum(), 1e-12)
    dips = np.flatnonzero(again < _DIP)
    return bool(len(dips) and again[dips[0] :].max() > _PEAK)


def _best_rung(ladder: _Ladder) -> tuple[int | None, bool]:
    """Return the number of the best rung, if any has modules, and whether one had only arcs."""
    best, highest, number, has_arcs = None, 0.0, 0, False
    # A score never exceeds the modularity, which falls from rung to rung.
    while (rung := ladder[number]) and rung.modularity > max(highest, _MARGIN):
        later = [ladder[number + step + 1] for step in range(_FOLLOWING)]
        change = float(np.mean([ladder.difference(rung, other) for other in later]))
        grouping = 1 - (rung.labels.max() + 1) / np.count_nonzero(rung.labels >= 0)
        score = rung.modularity * max(grouping, _UNGROUPED) * np.exp(-_STRICTNESS * change)
        # A window that spans no whole number of turns keeps a faint echo of the arcs.
        is_echo = has_arcs and rung.modularity < 1 - rung.staying
        if score > highest and not is_echo:
            is_doubtful = change > _SAME or grouping < _UNGROUPED or rung.staying < _STAYING
            if is_doubtful and _oscillates(ladder.series, rung.labels):
                has_arcs = True
            else:
                best, highest = number, score
        number += 1
    return best, has_arcs


def _beats_chance(series: Trajectories, rung: _Rung) -> bool:
    share = _PAIRS / len(series)
    frames = np.concatenate([series.frames[at] for at in spread_over(0, len(series), share)])
    starts = np.unique((series.starts * (len(frames) / len(series))).astype(np.int64))
    frames = np.random.default_rng(0).permutation(frames)
    null = _rung(replace(series, frames=frames, starts=starts), rung.lag if share >= 1 else 1)
    by_chance = null.modularity if any(block.nnz for block in null.blocks) else 0
    return rung.modularity > _OVER_CHANCE * by_chance + _MARGIN


def _slowest_time(series: Trajectories, labels: Ints, lag: int) -> float:
    size = len(series.states)
    counts = pair_counts(series.frames, series.starts, size, lag, blocks=1, most=4 * _PAIRS)
    heaviest = np.argsort(-sum_by(labels, series.populations), kind="stable")[:_TIMED_MODULES]
    between: Floats = contract(summed(counts), labels)[heaviest][:, heaviest].toarray()
    return float(relaxation_times(between, lag)[:1].sum())


def _holds(ladder: _Ladder, rung: _Rung) -> bool:
    """Noise parts the pairs of every window alike, so under it compare with adjacent frames."""
    if rung.staying >= _STAYING:
        return True
    adjacent = ladder[0] or rung
    return rung.modularity >= _KEPT * modularity_on(adjacent.pairs, indicator(rung.labels))


def _settled_lag(ladder: _Ladder, number: int, rung: _Rung) -> int:
    """Go on to where the implied time scale levels off, since noise at the borders shortens it."""
    lag, time = rung.lag, _slowest_time(ladder.series, rung.labels, rung.lag)
    while (later := ladder[number := number + 1]) and _holds(ladder, later):
        longer = _slowest_time(ladder.series, rung.labels, later.lag)
        if not longer > _CONVERGED * time or ladder.difference(rung, later) > _SAME:
            break
        lag, time = later.lag, longer
    return lag


def choose_windows(series: Trajectories) -> Windows:
    """It depends on the states of the frames alone: not on the lag, the loops or the seed."""
    ladder = _Ladder(series)
    number, has_arcs = _best_rung(ladder)
    rung = None if number is None else ladder[number]
    if number is None or rung is None or not _beats_chance(series, rung):
        blocks = (ladder[0] or _rung(series, 1)).blocks
        return Windows(1, tuple(blocks), has_modules=False, oscillates=has_arcs)
    lag, later = _settled_lag(ladder, number, rung), ladder[number + 1]
    both = ladder.entropy(rung.labels) + (ladder.entropy(later.labels) if later else 0)
    persistence = 1 - ladder.difference(rung, later) / max(both, 1e-12)
    # The best rung is where a plateau starts, so the next one lies more safely on it.
    if later and later.staying >= _STAYING and later.labels.max() > 0:
        rung = later
    return Windows(2 * rung.lag - 1, tuple(rung.blocks), lag, True, persistence, has_arcs)
