"""`cyclemod run`: check that the options fit the input, then read, analyse and write."""

import math
from functools import partial
from pathlib import Path
from typing import Any

from cyclemod._utils.messages import collected, report_progress
from cyclemod._utils.process import contained
from cyclemod.analysis import Known, analyse
from cyclemod.cli.flags import options_from, refuse
from cyclemod.cli.printing import print_summary, progress_bar
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.optional import cycles_if_any
from cyclemod.cycles.store import is_saved_cycles, load_cycles
from cyclemod.decomposition import cycles_of
from cyclemod.errors import InputError
from cyclemod.network import Network
from cyclemod.options import (
    AnalysisOptions,
    NetworkOptions,
    OutputOptions,
    SamplingOptions,
    SequenceOptions,
)
from cyclemod.output.destination import Destination, Inputs, version_of
from cyclemod.output.files import planned_files
from cyclemod.output.folder import write_folder
from cyclemod.readers.networks import read
from cyclemod.readers.node_table import split_argument
from cyclemod.readers.sequences.read import read_sequence
from cyclemod.readers.source import Source
from cyclemod.series.trajectories import Trajectories

Flags = dict[str, Any]


@contained()
def run_analysis(
    inputs: list[str], output: Path, flags: Flags, *, sequence: bool, quiet: bool
) -> None:
    with collected() as messages, progress_bar(shown=not quiet):
        options = options_from(AnalysisOptions, flags)
        sampling = options_from(SamplingOptions, flags)
        writing = options_from(OutputOptions, flags)
        destination = Destination(output, _all_inputs(output, inputs, options, sequence=sequence))
        # What depends on the network's size is checked once that is known.
        destination.check(planned_files(options, writing, sequence=sequence, edges=math.inf))
        report_progress("Reading")
        data = read_sequences(inputs, flags) if sequence else read_network(inputs, flags)
        edges = _edges(data)
        destination.check(planned_files(options, writing, sequence=sequence, edges=edges))
        known = Known.read(data, options)
        if isinstance(data, Cycles):
            cycles = data
        elif options.needs_cycles:
            cycles = cycles_of(data, sampling)
        else:
            cycles = cycles_if_any(partial(cycles_of, options=sampling), data)
        analysis = analyse(cycles, options, known)
        summary = write_folder(analysis, output, writing, messages, inputs=destination.inputs)
    print_summary(summary, output, quiet=quiet)


def _all_inputs(
    output: Path, inputs: list[str], options: AnalysisOptions, *, sequence: bool
) -> Inputs:
    tables = [name for name in (options.nodes, options.partition, options.cores) if name]
    paths = [split_argument(name)[0] for name in tables]
    saved, unchanged = output / "cycles.npz", {}
    version = version_of(saved)
    if not sequence and version and version == version_of(inputs[0]) and is_saved_cycles(saved):
        unchanged[saved.name] = version
    return Inputs([*inputs, *paths], unchanged)


def _edges(data: Trajectories | Network | Cycles) -> int:
    if isinstance(data, Trajectories):
        return 0  # Its transitions are not counted yet, and they are nearly always few.
    return int((data.network if isinstance(data, Cycles) else data).weights.nnz)


def read_sequences(inputs: list[str], flags: Flags) -> Trajectories:
    sources = [Source(path) for path in inputs]
    refuse(flags, NetworkOptions, SequenceOptions, "is for networks, not for --sequence")
    names = [source.name for source in sources]
    names = names if len(set(names)) == len(names) else inputs
    if len(set(names)) < len(names):
        raise InputError("a file is given twice")
    data = dict(zip(names, sources, strict=True)) if len(sources) > 1 else sources[0]
    return read_sequence(data, **vars(options_from(SequenceOptions, flags)))


def read_network(inputs: list[str], flags: Flags) -> Network | Cycles:
    first, *others = map(Source, inputs)
    refuse(flags | {"seed": None}, SequenceOptions, NetworkOptions, "needs --sequence")
    if others:
        raise InputError("give one network; several inputs need --sequence")
    if not is_saved_cycles(first.path):
        return read(first, **vars(options_from(NetworkOptions, flags)))
    for stage in (NetworkOptions, SamplingOptions):
        refuse(flags, stage, AnalysisOptions, "does not apply to saved cycles")
    return load_cycles(first.path)
