"""model.npz: what gives the frames of another series their states and modules."""

import os
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from cyclemod.data.series.features import COPIES, Features
from cyclemod.data.series.frame_time import FrameTime
from cyclemod.data.series.hidden import MOST_IN_MODEL, HiddenChain
from cyclemod.data.series.model import Model
from cyclemod.data.series.states import Codebook
from cyclemod.errors import InputError
from cyclemod.io.stored.archive import FilePath, open_archive, write_archive
from cyclemod.options import NO_CLOCK, SAVED_OPTIONS

MODEL_FILE, MODEL_VERSION = "model.npz", 2
#: How 0.1.0 read every series, whose models therefore do not say so.
_READ_AT_FIRST = {"clock": NO_CLOCK, "outliers": "keep"}
_ARRAYS = [declared.name for declared in fields(Codebook) if declared.name != "features"]
_OF_CHAIN = ("start", "moves", "emissions")


def write_model(model: Model, path: FilePath) -> None:
    header = {
        key: value
        for key, value in vars(model).items()
        if key not in ("modules", "codebook", "chain")
    }
    header |= {"content": "a model", "version": MODEL_VERSION, "methods": list(model.modules)}
    arrays = {"modules": np.array(list(model.modules.values()), np.int64)}
    if book := model.codebook:
        header["features"] = vars(book.features)
        arrays |= {name: array for name in _ARRAYS if (array := getattr(book, name)) is not None}
    if chain := model.chain:
        header["memory"] = chain.memory
        arrays |= {name: getattr(chain, name) for name in _OF_CHAIN}
    write_archive(path, header, arrays)


def read_model(path: FilePath) -> Model:
    with open_archive(path, "a model", MODEL_VERSION) as (header, arrays):
        states, labels = list(map(str, header["states"])), arrays["modules"]
        if labels.dtype != np.int64 or labels.shape != (len(header["methods"]), len(states)):
            raise ValueError("the modules do not fit the states")
        if labels.min() < -1 or labels.max() >= len(states):
            raise ValueError("a module is out of range")
        return Model(
            states,
            dict(zip(map(str, header["methods"]), labels, strict=True)),
            header["smoothed"],
            int(header["shortest_stay"]),
            {name: (_READ_AT_FIRST | header["reading"])[name] for name in SAVED_OPTIONS},
            _codebook(header["features"], arrays, len(states)) if "features" in header else None,
            FrameTime.stored(header.get("frame_time")),
            _chain(float(header["memory"]), arrays, len(states)) if "memory" in header else None,
        )


def _chain(memory: float, arrays: Any, states: int) -> HiddenChain:
    start, moves, emissions = (np.ascontiguousarray(arrays[name], float) for name in _OF_CHAIN)
    count = start.size
    fits = (start.shape, moves.shape, emissions.shape) == (
        (count,),
        (count, count),
        (states, count),
    )
    are_chances = all(((own > 0) & (own <= 1)).all() for own in (start, moves, emissions))
    if not (fits and are_chances and 0 < count <= MOST_IN_MODEL and memory >= 1):
        raise ValueError("the hidden Markov model does not fit the states")
    return HiddenChain(start, moves, emissions, memory)


def _codebook(settings: dict[str, Any], arrays: Any, states: int) -> Codebook:
    features = Features(
        tuple(map(float, settings["periods"])),
        int(settings["delay"]),
        int(settings.get("window", 0)),
        tuple(map(int, settings.get("baselines", ()))),
        bool(settings.get("bridges_gaps")),  # In version 1 no copy reaches across a gap.
    )
    book = Codebook(features, **{name: arrays[name] for name in _ARRAYS if name in arrays})
    # Trying it on a frame finds any array that does not fit.
    book.states(np.zeros((COPIES, len(features.periods))), np.array([0, COPIES]))
    if book.cells is None or book.cells.shape != (states,):
        raise ValueError("the cells do not fit the states")
    return book


def model_path(folder: str | os.PathLike[str]) -> Path:
    if not os.path.isdir(folder):  # noqa: PTH112  Path's raises on a long name.
        return Path(folder)
    if not (path := Path(folder, MODEL_FILE)).is_file():
        raise InputError(f"{folder} has no {MODEL_FILE}; it is written by cyclemod run --sequence")
    return path
