"""`cyclemod run`: check that the options fit together, then read, analyse and write."""

from dataclasses import fields
from typing import Any

import numpy as np

from cyclemod._utils.messages import report_progress
from cyclemod.analysis import Known, Settings, analyse
from cyclemod.cli.printing import print_summary, progress_bar
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.store import is_saved_cycles, load_cycles
from cyclemod.decomposition import TOLERANCE, check_sampling, decompose
from cyclemod.errors import InputError
from cyclemod.network import Network
from cyclemod.output.folder import check_output, write_folder
from cyclemod.readers.networks import read
from cyclemod.readers.node_table import read_groups, read_node_table
from cyclemod.readers.sequences import read_sequence
from cyclemod.readers.source import Source
from cyclemod.series.trajectories import Trajectories

Options = dict[str, Any]

_TABLE = ("header", "delimiter", "decimal", "sheet", "loops")
_NETWORK = ("source", "target", "weight", "layout", "transpose")
_KINDS = ("rates", "flows")
_SEQUENCE = ("column", "trajectory", "states", "binning", "lag")
_BUDGET = ("tolerance", "max_steps")
_SAMPLING = ("steps", *_BUDGET, "exact", "decomposition")


def run_analysis(options: Options) -> None:
    settings, sampling = _settings(options), _sampling(options)
    tables = [options[name] for name in ("nodes", "partition", "cores") if options[name]]
    paths = [*options["inputs"], *tables, *(table.rpartition(":")[0] for table in tables)]
    check_output(options["output"], paths)
    with progress_bar(shown=not options["quiet"]):
        report_progress("Reading")
        data = _read(options)
        known = _known(options, data)
        cycles = data if isinstance(data, Cycles) else decompose(data, **sampling)
        summary = write_folder(
            analyse(cycles, settings, known),
            options["output"],
            raw_names=options["raw_names"],
            graphml=options["graphml"],
        )
    print_summary(summary, options["output"], quiet=options["quiet"])


def _given(options: Options, *names: str) -> Options:
    unset = {
        name: options[name] is None or (options[name] is False and name != "header")
        for name in names
    }
    return {name: options[name] for name in names if not unset[name]}


def _refuse(options: Options, names: tuple[str, ...], cause: str) -> None:
    for name in _given(options, *names):
        raise InputError(f"--{name.replace('_', '-')} {cause}")


def _settings(options: Options) -> Settings:
    scale = options["scale"] or np.inf
    try:
        scale = scale if scale == "auto" else float(scale)
    except ValueError:
        raise InputError(f"--scale must be a number or auto, got {scale!r}") from None
    chosen: Options = options | {"scale": scale}
    return Settings(**{field.name: chosen[field.name] for field in fields(Settings)})


def _sampling(options: Options) -> Options:
    method = options["decomposition"] or ("exact" if options["exact"] else "sample")
    if method != "exact":
        _refuse(options, ("exact",), f"contradicts --decomposition {method}")
    if method not in ("sample", "trajectory"):
        _refuse(options, ("steps", *_BUDGET), f"does not apply to the {method} decomposition")
    if options["steps"] is not None:
        _refuse(options, _BUDGET, "does not apply when --steps fixes the sample")
    sampling: Options = {"method": method, "steps": None, "tolerance": TOLERANCE, "max_steps": None}
    sampling |= _given(options, "steps", "seed", *_BUDGET)
    check_sampling(**sampling)
    return sampling | {"threads": options["threads"]}


def _read(options: Options) -> Network | Trajectories | Cycles:
    first, *others = sources = [Source(path) for path in options["inputs"]]
    if options["sequence"]:
        _refuse(options, (*_NETWORK, *_KINDS), "is for networks, and does not go with --sequence")
        if options["decomposition"] != "trajectory":
            _refuse(options, ("steps", *_BUDGET), "does not apply: a sequence has its own steps")
        names = [source.name for source in sources]
        names = names if len(set(names)) == len(names) else options["inputs"]
        if len(set(names)) < len(names):
            raise InputError("a file is given twice")
        data = dict(zip(names, sources, strict=True)) if others else first
        return read_sequence(data, **_given(options, *_SEQUENCE, *_TABLE, "seed"))
    _refuse(options, _SEQUENCE, "needs --sequence")
    if others:
        raise InputError("give one network; several inputs need --sequence")
    if is_saved_cycles(first.path):
        _refuse(
            options, (*_NETWORK, *_KINDS, *_TABLE, *_SAMPLING), "does not apply to saved cycles"
        )
        return load_cycles(first.path)
    if options["rates"]:
        _refuse(options, ("flows",), "contradicts --rates")
    kind: Any = next(iter(_given(options, *_KINDS)), "weights")
    return read(first, kind=kind, **_given(options, *_NETWORK, *_TABLE))


def _known(options: Options, data: Network | Trajectories | Cycles) -> Known:
    network = data if isinstance(data, Network) else data.network
    found: Options = {"trajectories": data} if isinstance(data, Trajectories) else {}
    notes = []
    if options["nodes"]:
        table = read_node_table(options["nodes"], network)
        found["attributes"] = table.cells
        notes.append(table.note)
    for name, argument in _given(options, "partition", "cores").items():
        found[name], note = read_groups(argument, network, f"--{name}")
        notes.append(note)
    return Known(**found, notes=tuple(notes))
