"""Matrices in NumPy, SciPy and Matrix Market files. Pickles are never loaded."""

import io
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import IO, Any

import numpy as np
from scipy import sparse

from cyclemod._utils import limits
from cyclemod._utils.messages import listed
from cyclemod.data.series.pairs import CHUNK
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.objects import read_array
from cyclemod.io.source import Source
from cyclemod.options import UNWEIGHTED, NetworkOptions


def _from_file(array: Any, options: NetworkOptions, what: str, first: int = 0) -> Edges:
    edges = read_array(array, options, what)
    return replace(edges, names=[str(int(str(name)) + first) for name in edges.names])


def _npy_header(stream: IO[bytes]) -> tuple[tuple[int, ...], Any]:
    """Return the shape and the element type, and leave the stream at the data."""
    npy = np.lib.format
    first = npy.read_magic(stream) == (1, 0)
    shape, _, kind = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(stream)
    return shape, kind


def _load_npy(stream: IO[bytes]) -> Any:
    """Load a whole array, unless its header asks for too much memory."""
    stream.seek(0)
    shape, kind = _npy_header(stream)
    limits.check("bytes", math.prod(shape) * kind.itemsize, limits.FILE_BYTES)
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)


def npy_arrays(stream: IO[bytes]) -> Iterator[tuple[None, Any]]:
    """Yield an array of one dimension in parts, and any other whole."""
    shape, kind = _npy_header(stream)
    limits.check("frames", max(shape, default=0), limits.FRAMES)
    if kind.hasobject or kind.names:
        raise InputError("it holds Python objects or records, and only plain arrays are read")
    if len(shape) != 1:
        yield None, _load_npy(stream)
        return
    for done in range(0, shape[0], CHUNK):
        count = min(CHUNK, shape[0] - done)
        yield None, np.frombuffer(stream.read(count * kind.itemsize), kind, count)


def npz_arrays(stream: IO[bytes]) -> Iterator[tuple[str, Any]]:
    yield from np.load(io.BytesIO(stream.read()), allow_pickle=False).items()


def read_npy(source: Source, options: NetworkOptions) -> Edges:
    with source.parsing("a NumPy array of numbers"), source.open() as stream:
        array = _load_npy(stream)
    return _from_file(array, options, f"{source.name} (NumPy)")


def read_npz(source: Source, options: NetworkOptions) -> Edges:
    with source.parsing("an archive of numbers"), source.open() as stream:
        arrays = np.load(stream, allow_pickle=False)
        if "cyclemod" in arrays:
            raise InputError("it holds saved cycles; open it with cyclemod.load_cycles")
        if "format" in arrays and "data" in arrays:
            limits.check("nodes", arrays["shape"].max(), limits.NODES)
            stream.seek(0)
            matrix = sparse.load_npz(stream)
            if hasattr(matrix, "check_format"):
                matrix.check_format(full_check=True)
            return _from_file(matrix, options, f"{source.name} (SciPy sparse)")
        chosen = options.weight not in (None, UNWEIGHTED)
        if (len(arrays) > 1 or chosen) and options.weight not in arrays:
            raise InputError(f"it has the arrays {listed(arrays.files)}; choose one with --weight")
        name = options.weight if chosen else arrays.files[0]
        array = arrays[name]
    rest = replace(options, weight=None) if chosen else options
    return _from_file(array, rest, f"{source.name} (array {name!r})")


def read_matrix_market(source: Source, options: NetworkOptions) -> Edges:
    """Nodes are numbered from 1, as in the file."""
    from scipy.io import mminfo, mmread  # Slow to import.

    content = source.text(limits.FILE_BYTES).lstrip().removeprefix("%").removeprefix("%")
    encoded = f"%%{content}\n".encode()
    with source.parsing("Matrix Market"):
        rows, columns, entries, _, _, symmetry = mminfo(io.BytesIO(encoded))
        limits.check("nodes", max(rows, columns), limits.NODES)
        limits.check("edges", entries, limits.EDGES)
        if rows != columns or not rows:
            raise InputError(f"the matrix is not square: {rows} rows, {columns} columns")
        matrix = mmread(io.BytesIO(encoded), spmatrix=False)
    edges = _from_file(matrix, options, f"{source.name} (Matrix Market)", first=1)
    if symmetry == "general":
        return edges
    return replace(
        edges, notes=[*edges.notes, "It is stored as undirected: edges count both ways."]
    )
