"""`predict`: give the frames of a new series the states and modules of an earlier one."""

import os
from typing import Any

import numpy as np
import pandas as pd

from cyclemod.api.public import public
from cyclemod.data.series.account import SeriesAccount
from cyclemod.data.series.frames import Frames
from cyclemod.io.inputs import Files, as_sources
from cyclemod.io.names import positions_among
from cyclemod.io.series.for_model import read_for_model
from cyclemod.io.stored.model import model_path, read_model
from cyclemod.options import PREDICT_OPTIONS
from cyclemod.report.result import Result


@public()
def predict(model: Result | str | os.PathLike[str], data: Any, **options: Any) -> pd.DataFrame:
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


def predicted(given: Result | str | os.PathLike[str], data: Any, options: dict[str, Any]) -> Frames:
    if unknown := options.keys() - set(PREDICT_OPTIONS):
        raise TypeError(f"predict() got an unexpected keyword argument {min(unknown)!r}")
    if isinstance(given, Result):
        model = SeriesAccount.required(given.analysis.account).model
    else:
        model = read_model(model_path(given))
    series = read_for_model(model, as_sources(Files.among(data)) or data, options)
    series = model.with_states(series)
    return model.frames_of(series, np.array(positions_among(model.states, map(str, series.states))))
