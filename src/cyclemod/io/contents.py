"""Write the files that a kind of input adds to a run, where they are no plain tables."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from cyclemod.io.stored.model import MODEL_FILE, write_model
from cyclemod.io.writing.frames import write_frames

_WRITERS: dict[str, Callable[..., None]] = {
    "frames.csv": write_frames,
    MODEL_FILE: lambda model, path, raw_names: write_model(model, path),
}


def write_contents(contents: Mapping[str, Any], folder: Path, *, raw_names: bool) -> None:
    for name, content in contents.items():
        _WRITERS[name](content, folder / name, raw_names=raw_names)
