"""Read a new series as that of a model was read."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.messages import note, warn
from cyclemod.data.series.model import Model
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.io.formats import detect
from cyclemod.io.idle_options import PARTICULAR
from cyclemod.io.series.read import read_frames
from cyclemod.io.source import Source
from cyclemod.options import SequenceOptions, TableOptions


def read_for_model(model: Model, data: Any, given: dict[str, Any]) -> Trajectories:
    """The options that are `given` overrule the model's."""
    given = {name: value for name, value in given.items() if value is not None}
    if "periodic" in given and not model.codebook:
        raise InputError("--periodic does not apply to a model of states")
    states = "auto" if model.codebook else None
    options = SequenceOptions.of(**_saved_options(model, data) | given, states=states)
    trusted = model.codebook.limits if model.codebook else None
    try:
        series = read_frames(data, options, trusted)
    except InputError:
        if not options.trajectory or "trajectory" in given:
            raise
        series = read_frames(data, replace(options, trajectory=None), trusted)
        warn(f"The input has no column {options.trajectory!r}, so it is read as one trajectory.")
    if series.values is not None and not model.codebook:
        raise InputError("the model is one of states, and this input holds measurements")
    for line in series.notes:
        note(line)
    return series


def _saved_options(model: Model, data: Any) -> dict[str, Any]:
    """Return the model's options of reading that can apply to data of this form."""
    first: Any = data[0] if isinstance(data, list | tuple) and data else data
    first = next(iter(first.values()), ()) if isinstance(first, Mapping) else first
    names = ["outliers"]
    if isinstance(first, Source):
        takes = detect(first, TableOptions()).takes
        names = [name for name in model.reading if name in takes or name not in PARTICULAR]
    elif isinstance(first, pd.DataFrame) or (
        all(name.isdigit() for name in model.reading["column"]) and np.ndim(first) == 2
    ):
        names += ["column", "trajectory", "clock"]
    elif isinstance(first, os.PathLike):
        return _saved_options(model, Source(first))
    return {name: model.reading[name] for name in names}
