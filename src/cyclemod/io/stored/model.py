"""model.npz: what gives the frames of another series their states and modules."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod.io.stored.archive import FilePath, open_archive, write_archive
from cyclemod.options import NO_CLOCK, SAVED_OPTIONS
from cyclemod.series.features import COPIES, Features
from cyclemod.series.frame_time import FrameTime
from cyclemod.series.states import Codebook

MODEL_FILE, MODEL_VERSION = "model.npz", 1
#: How 0.1.0 read every series, whose models therefore do not say so.
_READ_AT_FIRST = {"clock": NO_CLOCK, "outliers": "keep"}
_ARRAYS = [own.name for own in fields(Codebook) if own.name != "features"]


@dataclass(frozen=True, eq=False)
class SavedModel:
    #: The states' names, as text.
    states: list[str]
    #: The module of each state, by its column of frames.csv.
    modules: dict[str, Ints]
    #: The column whose brief stays are removed, if any, and the shortest that counts.
    smoothed: str | None
    shortest_stay: int
    #: How the series was read: the values of `SAVED_OPTIONS`.
    reading: dict[str, Any]
    codebook: Codebook | None
    frame_time: FrameTime | None


def write_model(model: SavedModel, path: FilePath) -> None:
    header = {
        key: value for key, value in vars(model).items() if key not in ("modules", "codebook")
    }
    header |= {"content": "a model", "version": MODEL_VERSION, "methods": list(model.modules)}
    arrays = {"modules": np.array(list(model.modules.values()), np.int64)}
    if book := model.codebook:
        header["features"] = vars(book.features)
        arrays |= {name: own for name in _ARRAYS if (own := getattr(book, name)) is not None}
    write_archive(path, header, arrays)


def read_model(path: FilePath) -> SavedModel:
    with open_archive(path, "a model", MODEL_VERSION) as (header, arrays):
        states, labels = list(map(str, header["states"])), arrays["modules"]
        if labels.dtype != np.int64 or labels.shape != (len(header["methods"]), len(states)):
            raise ValueError("the modules do not fit the states")
        if labels.min() < -1 or labels.max() >= len(states):
            raise ValueError("a module is out of range")
        return SavedModel(
            states,
            dict(zip(map(str, header["methods"]), labels, strict=True)),
            header["smoothed"],
            int(header["shortest_stay"]),
            {name: (_READ_AT_FIRST | header["reading"])[name] for name in SAVED_OPTIONS},
            _codebook(header["features"], arrays, len(states)) if "features" in header else None,
            FrameTime.stored(header.get("frame_time")),
        )


def _codebook(settings: dict[str, Any], arrays: Any, states: int) -> Codebook:
    features = Features(tuple(map(float, settings["periods"])), int(settings["delay"]))
    book = Codebook(features, **{name: arrays[name] for name in _ARRAYS if name in arrays})
    # Trying it on a frame finds any array that does not fit.
    book.states(np.zeros((COPIES, len(features.periods))), np.array([0, COPIES]))
    if book.cells is None or book.cells.shape != (states,):
        raise ValueError("the cells do not fit the states")
    return book
