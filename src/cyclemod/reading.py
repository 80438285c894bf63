"""Read a run's input, whatever it is, and refuse the options that do not fit it."""

import os
from typing import Any

from cyclemod._utils.flags import Flags, options_from, refuse
from cyclemod._utils.messages import warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.io.networks.read import read
from cyclemod.io.source import Source, are_file_names
from cyclemod.io.stored.archive import is_archive
from cyclemod.io.stored.cycles import load_cycles
from cyclemod.network import Network
from cyclemod.options import (
    AnalysisOptions,
    NetworkOptions,
    SamplingOptions,
    Seeded,
    SequenceOptions,
)
from cyclemod.sequences import read_sequence
from cyclemod.series.trajectories import Trajectories

Data = Network | Trajectories | Cycles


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


def read_input(data: Any, flags: Flags, *, sequence: bool) -> Data:
    if isinstance(data, Network | Trajectories | Cycles):
        for doubt in (data.network if isinstance(data, Cycles) else data).doubts:
            warn(doubt)
    files = Files.among(data)
    if sequence or isinstance(data, Trajectories):
        return _read_sequences(data, files, flags)
    return _read_network(data, files, flags)


def as_sources(files: Files) -> Source | dict[str, Source]:
    """Return the files of a series as its reader takes them. Several are named trajectories."""
    sources = [Source(path) for path in files]
    names = [source.name for source in sources]
    names = names if len(set(names)) == len(names) else list(files)
    if len(set(names)) < len(names):
        raise InputError("a file is given twice")
    return sources[0] if len(sources) == 1 else dict(zip(names, sources, strict=True))


def _read_sequences(data: Any, files: Files, flags: Flags) -> Trajectories:
    data = as_sources(files) or data
    refuse(flags, NetworkOptions, SequenceOptions, "is for networks, not for --sequence")
    if isinstance(data, Trajectories):
        refuse(flags, SequenceOptions, Seeded, "does not apply to a sequence that is read already")
        return data
    return read_sequence(data, **vars(options_from(SequenceOptions, flags)))


def _read_network(data: Any, files: Files, flags: Flags) -> Network | Cycles:
    first, *others = list(map(Source, files)) or [data]
    refuse(flags | {"seed": None}, SequenceOptions, NetworkOptions, "needs --sequence")
    if others:
        raise InputError("give one network; several inputs need --sequence")
    if not (is_archive(first.path) if files else isinstance(data, Cycles)):
        return read(first, **vars(options_from(NetworkOptions, flags)))
    for stage in (NetworkOptions, SamplingOptions):
        refuse(flags, stage, AnalysisOptions, "does not apply to saved cycles")
    return load_cycles(first.path) if files else data
