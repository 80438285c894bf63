"""The steps after reading a series: find its states and modules, its lag and its arrow of time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclemod._utils.messages import warn
from cyclemod.data.doubts import with_doubts
from cyclemod.data.series.counting import Windows
from cyclemod.data.series.kinetics.dissipation import arrow_of
from cyclemod.data.series.kinetics.markov import settled_lag
from cyclemod.data.series.kinetics.stays import of_frames, of_modules
from cyclemod.data.series.measured import plain_features, state_count
from cyclemod.data.series.modules.candidates import Rung
from cyclemod.data.series.modules.choice import Choice, of_measurements, of_states
from cyclemod.data.series.modules.fitting import fitted_to_choice
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.options import SequenceOptions


def prepared(series: Trajectories) -> Trajectories:
    """Take the frames as they were read. A series that has had these steps is left as it is."""
    return series if series.windows else with_doubts(_prepared, series, series.read_with)


def stretch_of(series: Trajectories, first: int, frames: int) -> Trajectories:
    """Return some consecutive frames, with the same states and lag and with their own modules."""
    return _with_modules(of_states(series.taking(np.arange(first, first + frames))))


def _prepared(series: Trajectories, options: SequenceOptions) -> Trajectories:
    is_measured = series.values is not None
    choice = of_measurements(series, plain_features(series)) if is_measured else of_states(series)
    series = _with_modules(choice)
    assert series.windows is not None
    series = replace(series, lag=series.windows.lag if options.lag == "auto" else options.lag or 1)
    if series.codebook and options.states != "auto" and len(series.states) < state_count(series):
        warn(
            f"--states {options.states} gave only {len(series.states):,}: the values fill no more "
            f"by {series.codebook.method}."
        )
    return replace(series, notes=(*series.notes, *_notes(series)))


def _with_modules(choice: Choice) -> Trajectories:
    series, best = choice.series, choice.best
    labels, hidden = fitted_to_choice(choice)
    rung, has_modules = best.rung if best else Rung(series, 1), bool(labels.max() > 0)
    modules = of_frames(series, hidden) if hidden else of_modules(series, labels)
    lag = settled_lag(modules, hidden.chain.memory if hidden else 1)
    windows = Windows(
        2 * rung.lag - 1,
        tuple(rung.blocks),
        lag,
        has_modules,
        choice.oscillates,
        labels if hidden else None,
    )
    series = replace(series, windows=windows, hidden=hidden)
    return replace(series, arrow=arrow_of(series, labels, choice.plain))


def _notes(series: Trajectories) -> Iterator[str]:
    if book := series.codebook:
        yield f"States made from the values: {len(series.states):,}, by {book.method}."
        yield f"Each frame is described by {book.features.description}."
    sizes = f"Frames: {len(series):,}; trajectories: {len(set(series.names)):,}"
    yield f"{sizes}; gaps: {len(series) - series.known_frames:,}; lag: {series.lag}."
    if not series.keep_loops:
        yield "Steps that stay in their state were dropped (see --loops)."
    if not isinstance(series.read_with.lag, int):
        yield f"The model's lag of {series.model_lag:,} was chosen; see timescales.png."
    if (shortest := series.read_with.min_stay or 1) > 1:
        yield f"In the column 'module', excursions of under {shortest:,} frames are removed."
