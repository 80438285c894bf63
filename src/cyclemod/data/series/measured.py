"""Give the frames of measurements their states, as the options or a saved codebook say."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import warn
from cyclemod.cycles.network import name_array
from cyclemod.data.series.features import (
    COARSE_STATES,
    COPIES,
    Features,
    guess_period,
    needed_delay,
    wraps_around,
)
from cyclemod.data.series.states import Codebook, check_finite, fit_states, scaled_like
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.options import SequenceOptions

#: `--states auto` takes half the root of the frames, within these bounds.
_FEWEST_STATES, _MOST_STATES = 4, 100
#: Angles that are so many times as large have another unit. Radians reach one turn, rounded up.
_OTHER_UNIT, _TURN = 4, 6.3
#: A delay is sought in the first frames only, which bounds the time on a long series.
_SEARCHED_FRAMES = 500_000


def _periods(series: Trajectories, table: pd.DataFrame) -> tuple[float, ...]:
    names, columns = list(table.columns), table.to_numpy().T
    periods = [
        guess_period(name, column) if period is None else period
        for name, period, column in zip(names, series.periods, columns, strict=True)
    ]
    for name, period, column in zip(names, periods, columns, strict=True):
        if not period and wraps_around(column):
            warn(
                f"The column {name!r} jumps between the ends of its range, as an angle does. If it "
                "is one, pass it to --periodic."
            )
    return tuple(periods)


def _delay(
    values: Floats, series: Trajectories, features: Features, options: SequenceOptions
) -> int:
    if isinstance(options.delay, int):
        return options.delay
    values, starts = values[:_SEARCHED_FRAMES], np.unique(series.starts.clip(0, _SEARCHED_FRAMES))
    needed = 0
    if np.count_nonzero(~np.isnan(values).any(axis=1)) > 10 * COARSE_STATES:
        coarse = replace(options, binning=None, seed=0)
        states = fit_states(values, starts, features, COARSE_STATES, coarse, None)[1]
        needed = needed_delay(scaled_like(values, features).points(values, starts), states, starts)
    if needed and options.delay is None:
        warn(
            "The values do not show which way the series is heading, as with an oscillator that is "
            "seen from one side. Its turns then read as steps back and forth. Pass --delay auto."
        )
    return needed if options.delay else 0


def with_new_states(series: Trajectories, options: SequenceOptions) -> Trajectories:
    assert series.values is not None
    values = series.values.to_numpy()
    check_finite(values)
    whole, count = np.count_nonzero(~np.isnan(values).any(axis=1)), options.states
    if not isinstance(count, int):
        count = int(np.clip(np.sqrt(whole) / 2, _FEWEST_STATES, _MOST_STATES))
    if whole < count:
        raise InputError(f"{whole:,} frames with values are too few for --states {count}")
    features = Features(_periods(series, series.values))
    features = replace(features, delay=_delay(values, series, features, options))
    book, frames = fit_states(values, series.starts, features, count, options, series.rows)
    if (made := int(frames.max()) + 1) < count and options.states != "auto":
        warn(f"--states {count} gave only {made:,}: the values fill no more by {book.method}.")
    notes = [f"States made from the values: {made:,}, by {book.method}."]
    if features.delay:
        notes.append(
            f"Each frame is described by {COPIES} moments, {features.delay:,} frames apart."
        )
    elif options.delay == "auto":
        notes.append("No delay is needed: the values alone show where the series is heading.")
    return _with_states(series, book, frames, notes)


def with_saved_states(series: Trajectories, book: Codebook) -> Trajectories:
    assert series.values is not None
    assert book.limits is not None
    values = series.values.to_numpy(copy=True)
    for k, (period, stated) in enumerate(zip(book.features.periods, series.periods, strict=True)):
        if period and stated:
            values[:, k] *= period / stated
        elif period:
            _refuse_other_unit(series.values.columns[k], values[:, k], period, book.limits[:, k])
    return _with_states(series, book, book.states(values, series.starts), [])


def _refuse_other_unit(name: str, angles: Floats, period: float, limits: Floats) -> None:
    """Any number is an angle, so only its size tells radians from degrees."""
    size, usual = abs(angles[np.isfinite(angles)]).max(initial=0), abs(limits).max()
    if (
        size > _OTHER_UNIT * max(period, usual)
        or 0 < size <= _TURN < min(period, usual) / _OTHER_UNIT
    ):
        raise InputError(
            f"the angle {name!r} reaches {size:.3g}, and in the model {usual:.3g}, with the period "
            f"{period:.4g}, so its unit may be another; give its period here as --periodic "
            "COLUMN:PERIOD, such as 360 for degrees or 2pi for radians"
        )


def _with_states(
    series: Trajectories, book: Codebook, frames: Floats, notes: list[str]
) -> Trajectories:
    assert book.cells is not None
    states = name_array(range(len(book.cells)))
    return replace(
        series, states=states, frames=frames, codebook=book, notes=(*series.notes, *notes)
    )
