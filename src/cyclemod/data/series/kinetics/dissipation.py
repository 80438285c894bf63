"""The arrow of time of a series: a finite lower bound on its entropy production, and its test.

Take any function f of a pair of states. Σ f over the pairs of the series, less Σ (e^f − 1) over
those of the series run backwards, is on average at most the divergence between the two: this is the
variational form of that divergence. The best f is the logarithm of the ratio of the counts. Each
block of time is scored with the f of the other blocks, so noise cannot pass for an arrow of time,
and a step that was never seen reversed stays finite. No Markov property is needed.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import stdtr

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Sparse, rows_of, with_data
from cyclemod.data.series.counting import Arrow
from cyclemod.data.series.kinetics.markov import REACH
from cyclemod.data.series.kinetics.passages import cores_of, passages
from cyclemod.data.series.pairs import BLOCKS, pair_counts, summed
from cyclemod.data.series.steadiness import first_and_last, relaxes
from cyclemod.data.series.trajectories import Trajectories

#: Added to both counts of a pair, so that rare ones get a modest f.
_PRIOR = 1.0
#: Lags double up to so many times the window of the modules, while a block holds so many of them.
_BEYOND_WINDOW, _LAGS_IN_BLOCK = 8, 20
#: Pairs that are counted at each lag above 1.
_PAIRS = 8 * 10**6
#: So few blocks cannot vouch for a smaller p-value.
_LEAST_P = 1e-4
#: The heaviest modules and states that are tested for a relaxation.
_TESTED = 16


def _scores(forward: list[Sparse], backward: list[Sparse]) -> Floats:
    """Return each block's evidence for the direction of time, in nats."""
    totals, scores = (summed(forward), summed(backward)), np.zeros(len(forward))
    for block, pair in enumerate(zip(forward, backward, strict=True)):
        both = Sparse(pair[0] + pair[1])
        if both.nnz:
            cells = rows_of(both), both.indices
            ahead, back = (counts[cells] for counts in pair)
            ratio = (totals[0][cells] - ahead + _PRIOR) / (totals[1][cells] - back + _PRIOR)
            scores[block] = ahead @ np.log(ratio) - back @ (ratio - 1)
    return scores


def bound(forward: list[Sparse], mirrored: list[Sparse], frames: float, seen_in: str) -> Arrow:
    """Take each block's pairs of states, and those that it has when each state is mirrored.

    The bound grows with the square of a weak current, so its test and its lower end are those of
    its square root. They thus always agree.
    """
    scores = _scores(forward, [Sparse(counts.T) for counts in mirrored]) / max(frames, 1)
    estimate, error = max(float(scores.sum()), 0), float(scores.std(ddof=1) * np.sqrt(len(scores)))
    errors_above = 2 * estimate / max(error, 1e-12 * estimate, FLOOR)
    lower = estimate * max(1 - REACH / max(errors_above, FLOOR), 0) ** 2
    p_value = max(2 * float(stdtr(BLOCKS - 1, -errors_above)), _LEAST_P)
    return Arrow(estimate, lower, estimate + REACH * error, p_value, seen_in)


def _balanced(blocks: list[Sparse]) -> list[Sparse]:
    """Scale each count by exp(u_source − u_target), so that each state is left as often as entered.

    That takes out the flow of a relaxation. The counts of a reversible chain become symmetric.
    """
    from scipy.optimize import minimize  # Slow to import.

    counts = summed(blocks)
    ends, size = (rows_of(counts), counts.indices), counts.shape[0]
    scale = np.sqrt(counts.sum(axis=0) + counts.sum(axis=1) - 2 * counts.diagonal() + 1)

    def total(scaled: Floats) -> tuple[float, Floats]:
        potential = scaled / scale
        flows = counts.data * np.exp(potential[ends[0]] - potential[ends[1]])
        leaving, entering = (np.bincount(end, flows, size) for end in ends)
        return float((flows - counts.data).sum()), (leaving - entering) / scale

    limits = np.column_stack([-10 * scale, 10 * scale])
    potential = minimize(total, np.zeros(size), jac=True, bounds=limits).x / scale
    return [
        with_data(own, own.data * np.exp(potential[rows_of(own)] - potential[own.indices]))
        for own in blocks
    ]


_View = tuple[list[Sparse], list[Sparse], float, str]


def _pairs(series: Trajectories, mirrored: Ints, longest: int) -> Iterator[_View]:
    frames, starts = series.frames, series.starts
    reach = series.codebook.features.reach if series.codebook else 0
    lag, size = 1, len(series.states)
    while lag == 1 or (lag <= longest and (lag + reach) * _LAGS_IN_BLOCK <= len(series) / BLOCKS):
        most = np.inf if lag == 1 else _PAIRS
        forward = pair_counts(frames, starts, size, lag, most=most)
        backward = pair_counts(mirrored, starts, size, lag, most=most) if reach else forward
        if (pairs := sum(counts.sum() for counts in forward)) or lag == 1:
            # A pair of delayed states sees all the frames that its copies span.
            yield forward, backward, pairs * (lag + reach), f"pairs of states {lag:,} apart"
        lag *= 2


def _views(series: Trajectories, labels: Ints, plain: Trajectories) -> Iterator[_View]:
    """Short lags see the fast turns, and passages between cores see past the noise at borders."""
    assert series.windows is not None
    longest = _BEYOND_WINDOW * max((series.windows.length + 1) // 2, series.windows.lag)
    mirrored = series.mirrored_frames
    yield from _pairs(series, mirrored, longest)
    if plain.frames is not series.frames:
        yield from _pairs(plain, plain.frames, longest)
    if (cores := cores_of(series, labels)).max() > 1:
        forward = backward = passages(series.frames, series.starts, cores)
        if mirrored is not series.frames:
            backward = passages(mirrored, series.starts, cores)
        yield forward, backward, len(series), "passages between the cores of modules"


def _is_relaxing(series: Trajectories, labels: Ints) -> bool:
    heaviest, sides = np.argsort(-series.populations, kind="stable")[:_TESTED], []
    for end in first_and_last(series.frames, series.starts):
        states = series.frames[end][:, None]
        columns = [states == heaviest, labels[states] == np.arange(min(labels.max() + 1, _TESTED))]
        if series.values is not None and series.codebook:
            columns.append(series.codebook.features.on_circles(series.values.to_numpy()[end])[0])
        sides.append(np.hstack(columns).astype(float))
    return relaxes(*sides)


def arrow_of(series: Trajectories, labels: Ints, plain: Trajectories) -> Arrow | None:
    """Return the bound that is highest for sure, or None for a series of under 32 steps.

    `plain` is the series with the states of its values alone.
    """
    if len(series) <= BLOCKS:
        return None
    is_relaxing, bounds = _is_relaxing(series, labels), []
    for forward, backward, frames, seen_in in _views(series, labels, plain):
        if is_relaxing:
            balanced = _balanced(forward)
            forward, backward = balanced, balanced if backward is forward else _balanced(backward)
        bounds.append(bound(forward, backward, frames, seen_in))
    best = max(bounds, key=lambda own: (own.lower, -own.p_value))
    return replace(best, relaxes=is_relaxing)
