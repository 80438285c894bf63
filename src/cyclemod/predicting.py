"""`predict`: give the frames of a new series the states and modules of an earlier one."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import look_up
from cyclemod._utils.messages import note, warn
from cyclemod._utils.process import contained
from cyclemod.errors import InputError
from cyclemod.io.names import positions_among
from cyclemod.io.series.read import read_frames
from cyclemod.io.source import Source
from cyclemod.io.stored.model import MODEL_FILE, SavedModel, read_model
from cyclemod.kinetics.stays import of_modules
from cyclemod.options import PREDICT_OPTIONS, SequenceOptions
from cyclemod.output.frames import Frames, saved_model
from cyclemod.reading import Files, as_sources
from cyclemod.result import Result
from cyclemod.series.measured import with_saved_states
from cyclemod.series.trajectories import Trajectories

Model = Result | str | os.PathLike[str]


@contained()
def predict(model: Model, data: Any, **options: Any) -> pd.DataFrame:
    """Give each frame of a series its state and its modules, as an earlier analysis would have.

    Nothing is fitted. The frames that the model was made from get their own modules.

    Parameters
    ----------
    model
        What `analyse` returned for a series, its folder, or the model.npz in that.
    data
        The new series, in any form that `read_sequence` takes.
    options
        `column`, `trajectory`, `clock`, `outliers`, `header`, `delimiter`, `decimal` and `sheet`,
        as in `read_sequence`. By default they are the model's. `periodic` gives the period of an
        angle that is in another unit than the model's.

    Returns
    -------
    pandas.DataFrame
        The columns of frames.csv. A state that the model never saw has no module.

    Raises
    ------
    InputError
        If the model is not of a series, or the data does not fit it.

    Examples
    --------
    >>> from cyclemod import analyse
    >>> result = analyse(list("abc" * 20 + "xyz" * 9) * 9, sequence=True, method="auto")
    >>> predict(result, list("abzx"))["module"].tolist()
    [0, 0, 1, 1]

    References
    ----------
    docs/time-series.md describes the model's file.
    """
    return predicted(model, data, options).table()


def model_path(folder: str | os.PathLike[str]) -> Path:
    if not os.path.isdir(folder):  # noqa: PTH112  Path's raises on a long name.
        return Path(folder)
    if not (path := Path(folder, MODEL_FILE)).is_file():
        raise InputError(f"{folder} has no {MODEL_FILE}; it is written by cyclemod run --sequence")
    return path


def predicted(model: Model, data: Any, given: dict[str, Any]) -> Frames:
    if unknown := given.keys() - set(PREDICT_OPTIONS):
        raise TypeError(f"predict() got an unexpected keyword argument {min(unknown)!r}")
    saved = (
        saved_model(model.findings.analysis)
        if isinstance(model, Result)
        else read_model(model_path(model))
    )
    series = _read(saved, as_sources(Files.among(data)) or data, given)
    places = np.array(positions_among(saved.states, map(str, series.states)))
    if (unknown_share := series.populations[places < 0].sum()) > 0:
        example = series.states[(places < 0) & (series.populations > 0)][0]
        if not series.populations[places >= 0].any():
            raise InputError(f"the model knows none of these states, such as {example!r}")
        warn(
            f"{unknown_share:.2%} of the frames are in states that the model never saw, such as "
            f"{example!r}. They get no module."
        )
    _warn_of_strangers(series)
    by_state = {name: look_up(labels, places) for name, labels in saved.modules.items()}
    by_frame = {}
    if saved.smoothed in by_state:
        by_frame[saved.smoothed] = of_modules(
            series, by_state.pop(saved.smoothed), saved.shortest_stay
        ).frames
    return Frames(series, by_state, by_frame)


def _saved_options(saved: SavedModel, data: Any) -> dict[str, Any]:
    """Return the model's options of reading that can apply to data of this form."""
    first: Any = data[0] if isinstance(data, list | tuple) and data else data
    first = next(iter(first.values()), ()) if isinstance(first, Mapping) else first
    if isinstance(first, Source | os.PathLike):
        return saved.reading
    by_number = all(name.isdigit() for name in saved.reading["column"])
    if isinstance(first, pd.DataFrame) or (by_number and np.ndim(first) == 2):
        return {name: saved.reading[name] for name in ("column", "trajectory", "clock", "outliers")}
    return {"outliers": saved.reading["outliers"]}


def _read(saved: SavedModel, data: Any, given: dict[str, Any]) -> Trajectories:
    own = _saved_options(saved, data)
    given = {name: value for name, value in given.items() if value is not None}
    if "periodic" in given and not saved.codebook:
        raise InputError("--periodic does not apply to a model of states")
    options = SequenceOptions.of(**own | given, states="auto" if saved.codebook else None)
    trusted = saved.codebook.limits if saved.codebook else None
    try:
        series = read_frames(data, options, trusted)
    except InputError:
        if not options.trajectory or "trajectory" in given:
            raise
        series = read_frames(data, replace(options, trajectory=None), trusted)
        warn(f"The input has no column {options.trajectory!r}, so it is read as one trajectory.")
    for line in series.notes:
        note(line)
    _refuse_other_pace(saved, series)
    return with_saved_states(series, saved.codebook) if saved.codebook else series


def _refuse_other_pace(saved: SavedModel, series: Trajectories) -> None:
    """The model's delay and shortest stay are in frames, so they hold only at its frame time."""
    counts_frames = saved.shortest_stay > 1 or (saved.codebook and saved.codebook.features.delay)
    then, now = saved.frame_time, series.clock_time
    if counts_frames and then and now and then.differs(now):
        raise InputError(
            f"the model was made from frames that are {then} apart, and these are {now} apart; "
            "sample them at its pace, or pass --clock none to use them all the same"
        )


def _warn_of_strangers(series: Trajectories) -> None:
    if series.codebook and series.values is not None:
        values = series.values.to_numpy()
        whole = ~np.isnan(values).any(axis=1)
        if far := np.count_nonzero(series.codebook.is_outside(values) & whole):
            warn(
                f"{far:,} frames lie far outside the values that the model was made from, so their "
                "modules mean little. Check the columns and their units."
            )
        if lost := np.count_nonzero(whole & (series.frames < 0)):
            warn(f"{lost:,} frames fall into bins that were empty in the model, and get no state.")
