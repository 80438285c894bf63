"""Give the frames of measurements their states, as the options or a saved codebook say."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod.cycles.network import name_array
from cyclemod.data.series.features import Features, guess_period, wraps_around
from cyclemod.data.series.states import Codebook, check_finite, fit_states, scaled_like
from cyclemod.data.series.steadiness import has_baseline
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError

#: `--states auto` takes half the root of the frames, within these bounds.
_FEWEST_STATES, _MOST_STATES = 4, 100
#: Angles that are so many times as large have another unit. Radians reach one turn, rounded up.
_OTHER_UNIT, _TURN = 4, 6.3
#: A baseline is the running mean over this share of the series.
_BASELINE = 1 / 8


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


def plain_features(series: Trajectories) -> Features:
    """Return the description of a frame by its values alone, less any drifting baseline."""
    assert series.values is not None
    values = series.values.to_numpy()
    check_finite(values)
    state_count(series)
    periods = _periods(series, series.values)
    is_drifting = has_baseline(values) & (np.array(periods) == 0)
    baselines = tuple((is_drifting * int(_BASELINE * len(values))).tolist())
    return Features(periods, baselines=baselines if any(baselines) else ())


def levelled_columns(series: Trajectories) -> list[str]:
    """Return the columns that had a baseline taken from them."""
    if series.values is None or series.codebook is None:
        return []
    return list(series.values.columns[np.flatnonzero(series.codebook.features.baselines)])


def scaled_values(series: Trajectories, features: Features) -> Floats:
    """Return the measurements at unit variance, with each angle on its circle."""
    assert series.values is not None
    values = series.values.to_numpy()
    return np.ascontiguousarray(scaled_like(values, features).scaled(values))


def state_count(series: Trajectories) -> int:
    assert series.values is not None
    whole, count = int(series.values.notna().all(axis=1).sum()), series.read_with.states
    if not isinstance(count, int):
        count = int(np.clip(np.sqrt(whole) / 2, _FEWEST_STATES, _MOST_STATES))
    if whole < count:
        raise InputError(f"{whole:,} frames with values are too few for --states {count}")
    return count


def with_new_states(series: Trajectories, features: Features) -> Trajectories:
    assert series.values is not None
    values, count = series.values.to_numpy(), state_count(series)
    made = fit_states(values, series.starts, features, count, series.read_with, series.rows)
    return _with_states(series, *made)


def with_saved_states(series: Trajectories, book: Codebook) -> Trajectories:
    assert series.values is not None
    assert book.limits is not None
    values = series.values.to_numpy(copy=True)
    for k, (period, stated) in enumerate(zip(book.features.periods, series.periods, strict=True)):
        if period and stated:
            values[:, k] *= period / stated
        elif period:
            _refuse_other_unit(series.values.columns[k], values[:, k], period, book.limits[:, k])
    return _with_states(series, book, book.states(values, series.starts))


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


def _with_states(series: Trajectories, book: Codebook, frames: Ints) -> Trajectories:
    assert book.cells is not None
    return replace(series, states=name_array(range(len(book.cells))), frames=frames, codebook=book)
