"""A NumPy archive without pickles, with a header in JSON that gives its content and version."""

import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Sparse
from cyclemod.cycles.network import weight_fault
from cyclemod.errors import InputError
from cyclemod.io.writing.atomic import replacing

HEADER = "cyclemod"
#: Unpacked bytes that the longest list of cycles could need; a file with more is refused unread.
_MAX_BYTES = 16 * limits.CYCLE_ENTRIES

FilePath = str | os.PathLike[str]


def write_archive(path: FilePath, header: dict[str, Any], arrays: Mapping[str, Any]) -> None:
    text = json.dumps({"version": 1} | header).encode()
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, allow_pickle=False, **{HEADER: np.frombuffer(text, np.uint8)}, **arrays)


@contextmanager
def open_archive(
    path: FilePath, content: str, newest: int = 1
) -> Iterator[tuple[dict[str, Any], Any]]:
    """Yield the header and the arrays. Any fault met in reading them becomes one clear error."""
    try:
        with np.load(path, allow_pickle=False) as arrays:
            unpacked = sum(member.file_size for member in arrays.zip.infolist())
            limits.check("bytes once unpacked", unpacked, _MAX_BYTES)
            header = json.loads(arrays[HEADER].tobytes())
            if header["version"] > newest and header["content"] == content:
                raise InputError(f"{path} was written by a newer cyclemod; please upgrade")
            if header["content"] != content:
                raise InputError(f"{path} holds {header['content']}, not {content}")
            yield header, arrays
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (
        *(OSError, EOFError, ValueError, TypeError, LookupError, AttributeError, MemoryError),
        *(NotImplementedError, RuntimeError, zipfile.BadZipFile, zlib.error),
    ) as error:
        raise InputError(f"{path} is damaged, or not a file of {content} ({error})") from None


def is_archive(path: FilePath) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return f"{HEADER}.npy" in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def sparse_parts(name: str, matrix: Sparse) -> dict[str, Any]:
    return {f"{name}_{part}": getattr(matrix, part) for part in ("data", "indices", "indptr")}


def read_sparse(arrays: Any, name: str, columns: int) -> Sparse:
    data, indices, indptr = (arrays[f"{name}_{part}"] for part in ("data", "indices", "indptr"))
    matrix = Sparse((data.astype(np.float64), indices, indptr), shape=(len(indptr) - 1, columns))
    matrix.check_format(full_check=True)
    if weight_fault(matrix.data):
        raise ValueError("a weight is negative or not finite")
    return matrix
