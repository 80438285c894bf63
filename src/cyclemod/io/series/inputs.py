"""Hand each input of a series to the reader of its kind."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod.errors import InputError
from cyclemod.io.formats import detect
from cyclemod.io.idle_options import refuse_idle
from cyclemod.io.series.blocks import Block, Findings, within
from cyclemod.io.series.object_blocks import array_blocks, as_array, column_blocks, frame_blocks
from cyclemod.io.series.table_blocks import table_blocks
from cyclemod.io.source import Source, are_file_names
from cyclemod.options import NO_CLOCK

_File = str | os.PathLike | Source


def blocks_of(found: Findings, data: Any) -> Iterator[Block]:
    """Yield the frames of one trajectory, one table, or a list or a mapping of either."""
    parts = _named_parts(data)
    if not all(isinstance(part, _File) for _, part in parts):
        refuse_idle(found.options, (), "a sequence in memory")
    for name, part in parts:
        for block in _part_blocks(found, part, name):
            found.rows += len(block.values)
            yield block


def _named_parts(data: Any) -> list[tuple[Any, Any]]:
    if are_file_names(data):
        data = list(map(Path, data))
    if isinstance(data, Mapping):
        return list(data.items())
    if isinstance(data, list | tuple) and data and all(map(_is_whole_run, data)):
        return list(enumerate(data))
    return [(None, data)]


def _is_whole_run(item: Any) -> bool:
    return isinstance(item, list | np.ndarray | pd.Series | pd.DataFrame | os.PathLike | Source)


def _part_blocks(found: Findings, part: Any, name: Any) -> Iterator[Block]:
    if isinstance(part, _File):
        source = part if isinstance(part, Source) else Source(part)
        with source.blamed():
            yield from _file_blocks(found, source, name)
        found.files.append((source.name, source.sha256))
    elif isinstance(part, pd.DataFrame):
        yield from frame_blocks(found, part, name)
    elif isinstance(part, pd.Series):
        yield from column_blocks(found, part, name)
    else:
        _refuse_clock(found, "an array or a list")
        yield from array_blocks(found, as_array(part, found.options), name)


def _file_blocks(found: Findings, source: Source, name: Any) -> Iterator[Block]:
    form = detect(source, found.options)
    if not form.arrays:
        yield from table_blocks(found, form.open_table(source, found.options), name)
        return
    if source.members:  # An archive is loaded whole, and a plain array in parts.
        source.check_size(limits.FILE_BYTES)
    _refuse_clock(found, "a NumPy file")
    found.notes.append(f"Read {source.name} as a sequence (NumPy).")
    with source.parsing("NumPy arrays"), source.open() as stream:
        for key, array in form.arrays(stream):
            yield from array_blocks(found, array, within(name, key))


def _refuse_clock(found: Findings, what: str) -> None:
    if found.options.clock not in (None, NO_CLOCK):
        raise InputError(f"--clock needs a table, and this is {what}")
