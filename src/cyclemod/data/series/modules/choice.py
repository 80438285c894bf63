"""Choose the description of a frame, and its modules, by one score."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import report_progress
from cyclemod.data.series.features import COPIES, Features
from cyclemod.data.series.measured import scaled_values, with_new_states
from cyclemod.data.series.modules.borders import Borders
from cyclemod.data.series.modules.candidates import (
    Candidate,
    Rung,
    as_grouped,
    lasting_rungs,
    of_made_states,
    refined,
    rungs,
    with_borders,
)
from cyclemod.data.series.pairs import GAP
from cyclemod.data.series.revival import autocorrelation, period_of
from cyclemod.data.series.steadiness import residuals
from cyclemod.data.series.trajectories import Trajectories

#: The delays and the windows that are tried. The series must hold so many spans of each.
_DELAYS, _WINDOWS, _FEWEST_SPANS = (1, 4, 16), (8, 16, 32, 64, 128, 256, 512), 12
#: A longer series is searched on so many frames, in so many stretches from all along it.
_SEARCHED, _STRETCHES = 2**21, 16
#: The same modules are searched inside on so many windows, as one search may miss a rare level.
_REFINEMENTS = 3
#: Frames are independent if no autocorrelation exceeds this, beyond four standard errors.
_UNCORRELATED = 0.03


@dataclass(frozen=True, eq=False)
class Choice:
    #: The series with the chosen states, and with those of its values alone.
    series: Trajectories
    plain: Trajectories
    best: Candidate | None
    oscillates: bool


def sampled(series: Trajectories) -> Trajectories:
    if len(series) <= _SEARCHED:
        return series
    length = _SEARCHED // _STRETCHES
    firsts = np.linspace(0, len(series) - length, _STRETCHES).astype(np.int64)
    return series.taking((firsts[:, None] + np.arange(length)).ravel())


def _borders(sample: Trajectories, points: Floats) -> Borders:
    rows = np.where(np.isnan(points).any(axis=1), GAP, np.arange(len(points))).astype(np.int32)
    return Borders(points, rows, sample.starts)


def _rest(found: Candidate, points: Floats) -> Floats:
    return residuals(points, found.stays.by_frame())


def _is_noise(rest: Floats, sample: Trajectories) -> bool:
    """Say whether the frames are independent, in their signs and in their sizes."""
    bound = _UNCORRELATED + 4 / np.sqrt(np.count_nonzero(~np.isnan(rest[:, 0])))
    lags = slice(1, _WINDOWS[1])
    return all(
        abs(autocorrelation(signal[:, None], sample.starts)[lags]).max(initial=0) < bound
        for column in rest.T
        for signal in (column, abs(column))
    )


def _best_of(tried: list[Candidate]) -> Candidate | None:
    """Of equal scores the first wins, which has the shorter window."""
    ranked = sorted(tried, key=lambda found: -round(found.score, 6))
    return next((found for found in ranked if found.score > 0 and found.rung.beats_chance()), None)


def of_states(series: Trajectories, borders: Borders | None = None) -> Choice:
    """Find the modules on the states that the series has."""
    sample = sampled(series)
    tried: list[Candidate] = []
    if series.codebook and series.values is not None:
        points = borders.table if borders else scaled_values(sample, series.codebook.features)
        borders = borders or _borders(sample, points)
        for rung in rungs(series):
            found = of_made_states(rung, sample, borders)
            if sum(map(found.repeats, tried)) < _REFINEMENTS:
                found = refined(found, borders)
            tried.append(found)
            if found.score and _is_noise(_rest(found, points), sample):
                break
            if any(own.score for own in tried) and not any(own.score for own in tried[-2:]):
                break  # The windows have outgrown the modules.
    else:
        # Longer windows propose the mergers of shorter ones, so those with low scores can wait.
        # Only their scores are kept, as many states make large tables.
        scores = {rung.lag: as_grouped(rung, sample).score for rung in lasting_rungs(series)}
        for lag in sorted(scores, key=lambda lag: -scores[lag]):
            if scores[lag] > max((own.score for own in tried), default=0):
                tried.append(with_borders(as_grouped(Rung(series, lag), sample)))
    return Choice(series, series, _best_of(tried), any(found.had_arcs for found in tried))


def _other_descriptions(series: Trajectories, plain: Features) -> Iterator[Features]:
    longest = min(len(series) / _FEWEST_SPANS, np.diff(series.starts).max() / 4)
    others = [replace(plain, delay=delay) for delay in _DELAYS]
    others += [replace(plain, window=window) for window in _WINDOWS]
    return (features for features in others if features.reach <= longest)


def of_measurements(series: Trajectories, plain: Features) -> Choice:
    """Try each description that the options leave open."""
    options, sample = series.read_with, sampled(series)
    borders = _borders(sample, points := scaled_values(sample, plain))
    of_values, period = with_new_states(series, plain), period_of(points, sample.starts)

    def tried(features: Features) -> Choice:
        report_progress(f"Describing each frame by {features.reach + 1:,} around it")
        described = of_values if features == plain else with_new_states(series, features)
        found = of_states(described, borders)
        return replace(found, plain=of_values, oscillates=period > 0)

    if isinstance(options.delay, int) or options.window:
        delay = options.delay if isinstance(options.delay, int) else 0
        return tried(replace(plain, delay=delay, window=options.window or 0))
    choice = tried(plain)
    # If the modules leave nothing but independent noise, the model is whole.
    rest = _rest(choice.best, points) if choice.best else points - np.nanmean(points, axis=0)
    if options.binning == "quantile" or _is_noise(rest, sample):
        return choice
    for features in _other_descriptions(series, plain):
        other = tried(features)
        if other.best and other.best.score > (choice.best.score if choice.best else 0):
            choice = other
    if not choice.best and period and points.shape[1] == 1:
        # An oscillation that is seen from one side needs a quarter of a turn to show its heading.
        delayed = replace(plain, delay=-(-period // (4 * (COPIES - 1))))
        return replace(choice, series=with_new_states(series, delayed))
    return choice
