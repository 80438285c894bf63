"""Read a run's input, whatever its kind, and refuse the options that do not fit it."""

import os
from typing import Any

from cyclemod._utils.flags import Flags, options_from, refuse_flags
from cyclemod._utils.messages import warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.data.data import Data
from cyclemod.data.doubts import with_doubts
from cyclemod.data.kinds import data_of
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.io.read_network import read_network
from cyclemod.io.recorded.paths import read_path_network
from cyclemod.io.series.read import read_frames
from cyclemod.io.source import Source, are_file_names
from cyclemod.io.stored.archive import is_archive
from cyclemod.io.stored.cycles import read_cycles
from cyclemod.options import (
    NETWORK,
    READING,
    AnalysisOptions,
    InputOptions,
    NetworkOptions,
    PathOptions,
    SamplingOptions,
    Seeded,
    SequenceOptions,
    kind_of_input,
)


class Files(tuple[str, ...]):
    """Paths as text, which in a plain list would be the states of a sequence."""

    @classmethod
    def among(cls, data: Any) -> "Files":
        """Return the paths that the data consists of, or none."""
        if isinstance(data, Files | str | os.PathLike):
            return data if isinstance(data, Files) else cls([os.fspath(data)])
        is_paths = isinstance(data, list | tuple) and all(isinstance(x, os.PathLike) for x in data)
        if is_paths or are_file_names(data):
            return cls(map(os.fspath, data))
        return cls()


def as_sources(files: Files) -> Source | dict[str, Source]:
    """Return the files of a series as its reader takes them. Several are named trajectories."""
    sources = [Source(path) for path in files]
    names = [source.name for source in sources]
    names = names if len(set(names)) == len(names) else list(files)
    if len(set(names)) < len(names):
        raise InputError("a file is given twice")
    return sources[0] if len(sources) == 1 else dict(zip(names, sources, strict=True))


def _read_network(given: Any, flags: Flags) -> Network | Cycles:
    files = Files.among(given)
    first, *others = list(map(Source, files)) or [given]
    if others:
        raise InputError("give one network; several inputs need --sequence")
    if not (is_archive(first.path) if files else isinstance(given, Cycles)):
        return read_network(first, options_from(NetworkOptions, flags))
    for stage in (NetworkOptions, SamplingOptions):
        refuse_flags(flags, stage, AnalysisOptions, "does not apply to saved cycles")
    return read_cycles(first.path) if files else given


def _read_series(given: Any, flags: Flags) -> Trajectories:
    if isinstance(given, Trajectories):
        cause = "does not apply to a sequence that is read already"
        refuse_flags(flags, SequenceOptions, Seeded, cause)
        return given
    options = options_from(SequenceOptions, flags)
    return with_doubts(read_frames, as_sources(Files.among(given)) or given, options)


def _read_paths(given: Any, flags: Flags) -> Network | Cycles:
    if isinstance(given, Network | Cycles):
        refuse_flags(flags, PathOptions, Seeded, "does not apply to paths that are read already")
        if data_of(given).kind != "paths":
            raise InputError("--paths does not apply to a network that is read already")
        return _read_network(given, flags)
    first, *others = list(map(Source, Files.among(given))) or [given]
    if others:
        raise InputError("give one file of paths; several inputs need --sequence")
    return read_path_network(first, options_from(PathOptions, flags))


#: The reader of each kind of input in `options.READING`. `data_of` takes what it returns.
_READERS = {
    NETWORK: _read_network,
    "sequence": _read_series,
    "paths": _read_paths,
    "time": _read_network,
}
#: What the public readers return, and so users may pass on.
_READ_ALREADY = (Network, Trajectories, Cycles)


def read_input(given: Any, flags: Flags) -> Data:
    """Read files or an object as the kind of input that the flags select."""
    kind = kind_of_input(flags)
    if isinstance(given, _READ_ALREADY):
        data = data_of(given)
        kind = data.kind if kind == NETWORK else kind
        for doubt in data.network.doubts:
            warn(doubt)
    options_from(InputOptions, flags)
    for other, group in READING.items():
        cause = f"needs --{other}" if kind == NETWORK else f"does not apply with --{kind}"
        refuse_flags(flags | {"seed": None}, group, READING[kind], cause)
    return data_of(_READERS[kind](given, flags))


def as_data(given: Any) -> Data:
    """Take what was read already, and read anything else as a network."""
    if isinstance(given, Data):
        return given
    is_read = isinstance(given, _READ_ALREADY)
    return data_of(given if is_read else read_network(given, NetworkOptions()))
