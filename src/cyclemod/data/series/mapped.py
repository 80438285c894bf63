"""Arrays with a number for each frame. Those of a long series stay in temporary files."""

import mmap
import tempfile
from typing import Any

import numpy as np

from cyclemod._utils.arrays import Ints

#: Frames kept in memory, at 1 to 4 bytes each.
FRAMES_IN_MEMORY = 2**24


def per_frame(length: int, kind: Any) -> Ints:
    if length <= FRAMES_IN_MEMORY:
        return np.empty(length, kind)
    with tempfile.TemporaryFile() as file:
        return np.memmap(file, kind, "w+", shape=length)


def release(*arrays: Any) -> None:
    """Give back the memory of those that are mapped. Their files keep the numbers."""
    for array in arrays:
        while isinstance(array, np.ndarray):
            array = array.base
        if isinstance(array, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
            array.madvise(mmap.MADV_DONTNEED)
