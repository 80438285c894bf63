"""One side of a comparison, and how it is read from a run's folder."""

import json
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod.cycles.cycles import Cycles
from cyclemod.data.series.counting import Counting
from cyclemod.data.series.frame_time import FrameTime
from cyclemod.errors import InputError
from cyclemod.io.stored.cycles import read_cycles
from cyclemod.io.writing.destination import version_of
from cyclemod.io.writing.files import SUMMARY
from cyclemod.io.writing.listing import JOURNALS
from cyclemod.io.writing.spreadsheet import unguard
from cyclemod.options import COLUMNS, METHODS

#: A parser's complaint may quote a whole line of the file, so it is cut to so many characters.
_LONGEST_CAUSE = 100
READ = ("nodes.csv", "cycles.npz")
FACTS = ("name", "circulating", "expected", "kind")


@dataclass(frozen=True, eq=False)
class Side:
    title: str
    cycles: Cycles
    #: Each method's modules, by node, in the order of the network's nodes.
    modules: pd.DataFrame
    #: The `method`, the `module` and the `FACTS` of each row of modules.csv.
    facts: pd.DataFrame
    warnings: list[str]


def read_side(folder: Path) -> Side:
    """Read a run's folder. That needs no lock, so the folder may be read-only."""
    version = version_of(folder / SUMMARY)
    _refuse_unfinished(folder, version)
    ran, frame_time, warnings = _from_summary(folder)
    cycles, modules = _read_folder(folder, ran)
    facts = _read_facts(folder / "modules.csv")
    _refuse_unfinished(folder, version)
    if isinstance(counting := cycles.network.origin, Counting) and not counting.frame_time:
        origin = replace(counting, frame_time=frame_time)
        cycles = replace(cycles, network=replace(cycles.network, origin=origin))
    return Side(str(folder), cycles, modules, facts, warnings)


def _refuse_unfinished(folder: Path, version: Any) -> None:
    has_journal = any(os.path.lexists(folder / name) for name in JOURNALS.values())
    if has_journal or version_of(folder / SUMMARY) != version:
        raise InputError(f"{folder} is not whole: a run writes there, or was killed while it did")


def _from_summary(folder: Path) -> tuple[list[str], FrameTime | None, list[str]]:
    """Return the methods that ran, the frame time, which 0.1.0 stored only here, and warnings."""
    try:
        summary = json.loads((folder / SUMMARY).read_bytes())
        figures = summary.get("kinetics") or {"time_unit": "frames"}
        has_time = figures["time_unit"] != "frames"
        time = FrameTime.stored([figures["dt"], figures["time_unit"]]) if has_time else None
        return list(summary["methods"]), time, list(map(str, summary.get("warnings", [])))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return [], None, []


def _read_facts(path: Path) -> pd.DataFrame:
    """What an earlier release or a user's edit left out stays empty."""
    columns = ["method", "module", *FACTS]
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False, na_values=[""])
        table = table.reindex(columns=columns).drop_duplicates(["method", "module"])
        table = table.astype({"module": int, "circulating": float, "expected": float})
    except (OSError, ValueError):
        return pd.DataFrame(columns=columns).astype({"module": int})
    return table.assign(name=table["name"].map(unguard, na_action="ignore"))


def _read_folder(folder: Path, ran: list[str]) -> tuple[Cycles, pd.DataFrame]:
    """Return the cycles, and each method's modules by the exact names of the nodes."""
    hint = "; to compare two series pass --sequence" * os.path.isfile(folder)  # noqa: PTH113
    for name in READ:
        if not os.path.isfile(folder / name):  # noqa: PTH113  Path's raises on a long name.
            raise InputError(f"{folder} is no result of cyclemod run: it has no {name}" + hint)
    cycles, path = read_cycles(folder / "cycles.npz"), folder / "nodes.csv"
    names = {str(name) for name in cycles.network.nodes}
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False).set_index("node")
        # Columns after `role` may be the user's own, whatever they are called.
        methods = [name for name in table.loc[:, :"role"] if name in METHODS]
        # So may `module`, which 0.1.0 wrote there, unless the summary says that its method ran.
        methods = [name for name in ran if name in METHODS and METHODS[name].is_whole] + methods
        table = table[[COLUMNS[name] for name in methods]].set_axis(methods, axis=1)
        table = table.replace("", None).astype("Int64")
    except (ValueError, KeyError, TypeError) as error:
        cause = " ".join(str(error).split())[:_LONGEST_CAUSE]
        raise InputError(f"{path} is damaged ({cause})") from None
    if set(table.index) != names:
        table = table.rename(index=unguard)
    in_range = ((table >= 0) & (table < len(table))).all(axis=None) and table.count().all()
    if set(table.index) != names or len(table) != len(names) or not in_range:
        raise InputError(f"{path} does not belong to the cycles.npz beside it")
    return cycles, table.loc[list(map(str, cycles.network.nodes))]
