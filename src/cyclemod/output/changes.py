"""`cyclemod compare`: read two output folders, and write what changed between them."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cyclemod._utils.locks import locked_folder
from cyclemod._utils.spreadsheet import unguard, write_csv
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.cycles.store import load_cycles
from cyclemod.errors import InputError
from cyclemod.modules.differences import compare_cycles, compare_modules
from cyclemod.options import COLUMNS, METHODS, TITLES
from cyclemod.output.destination import Destination, Inputs, journal_of
from cyclemod.output.pages import path_text, records, render
from cyclemod.output.tables import as_json, by_method
from cyclemod.series.states import MADE_STATES

#: Only the largest changes are listed, since two samples differ a little in every cycle.
MOST_CYCLES = 10_000
#: The page stays short; the CSV files have the rest.
_ROWS_ON_PAGE, _CYCLES_ON_PAGE = 500, 30
#: A parser's complaint may quote a whole line of the file, so it is cut to so many characters.
_LONGEST_CAUSE = 100
_READ = ("nodes.csv", "cycles.npz")
_WRITTEN = ("module_matches.csv", "moved_nodes.csv", "cycle_changes.csv", "compare.html")


@dataclass(frozen=True, eq=False)
class Changes:
    #: For each method, the matched modules and the nodes that moved.
    methods: dict[str, tuple[pd.DataFrame, pd.DataFrame]]
    cycles: pd.DataFrame
    notes: list[str]
    warnings: list[str]

    def ranked_cycles(self) -> dict[str, pd.DataFrame]:
        table = self.cycles.assign(nodes=list(map(path_text, self.cycles["nodes"])))
        gained = table["change"] > 0
        return {
            "Cycles that gained weight": table[gained],
            "Cycles that lost weight": table[~gained],
        }


def _whole_methods(folder: Path) -> list[str]:
    """Ask the summary, since a column `module` may also be the user's own."""
    try:
        ran = json.loads((folder / "summary.json").read_bytes())["methods"]
        return [name for name, method in METHODS.items() if method.is_whole and name in ran]
    except (OSError, ValueError, LookupError, TypeError):
        return []


def _read_folder(folder: Path) -> tuple[Cycles, pd.DataFrame]:
    """Return the cycles, and each method's modules by the exact names of the nodes."""
    if os.path.lexists(journal_of(folder, "summary.json")):
        raise InputError(f"{folder} is not whole: a run was killed while it wrote there")
    for name in _READ:
        if not os.path.isfile(folder / name):  # noqa: PTH113  Path's raises on a long name.
            raise InputError(f"{folder} is no result of cyclemod run: it has no {name}")
    cycles, path = load_cycles(folder / "cycles.npz"), folder / "nodes.csv"
    names = {str(name) for name in cycles.network.nodes}
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False).set_index("node")
        # Columns after `role` may be the user's own, whatever they are called.
        methods = [name for name in table.loc[:, :"role"] if name in METHODS]
        methods = [*_whole_methods(folder), *methods]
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
    return cycles, table


def compare_folders(first: Path, second: Path) -> Changes:
    with locked_folder(first, shared=True):
        before, old = _read_folder(first)
    with locked_folder(second, shared=True):
        after, new = _read_folder(second)
    shared, methods = old.index.intersection(new.index), [name for name in old if name in new]
    if not methods:
        raise InputError(
            f"the results share no method: one has {', '.join(old)}, the other {', '.join(new)}"
        )
    if not len(shared):
        raise InputError("the results have no node in common")
    pairs = {method: compare_modules(old[method], new[method]) for method in methods}
    notes = [
        f"First: {first}, {len(old):,} nodes. Second: {second}, {len(new):,} nodes. "
        f"{len(shared):,} are in both."
    ]
    networks, warnings = (before.network, after.network), []
    if networks[0].kind != networks[1].kind:
        warnings.append("The results have different units, so their cycle weights do not compare.")
    if isinstance(before, OpenCycles) != isinstance(after, OpenCycles):
        warnings.append("Only one result is from --open, so their cycle weights do not compare.")
    made = any(note.startswith(MADE_STATES) for network in networks for note in network.notes)
    if made and networks[0].fingerprint != networks[1].fingerprint:
        warnings.append(
            "The states were made from each series on its own, so the same number may mean "
            "another state. Give both conditions the same states first."
        )
    return Changes(pairs, compare_cycles(before, after, MOST_CYCLES), notes, warnings)


def destination_of(first: Path, second: Path, output: Path) -> Destination:
    """Return the place for a comparison, once it is known that it can be written."""
    inputs = [str(folder / name) for folder in (first, second) for name in _READ]
    destination = Destination(output, Inputs(inputs))
    destination.check(_WRITTEN)
    return destination


def write_changes(changes: Changes, destination: Destination, *, raw_names: bool = False) -> None:
    tables = {
        "module_matches": by_method({name: pair[0] for name, pair in changes.methods.items()}),
        "moved_nodes": by_method({name: pair[1] for name, pair in changes.methods.items()}),
        "cycle_changes": changes.cycles.assign(nodes=list(map(as_json, changes.cycles["nodes"]))),
    }
    methods = {
        TITLES[name]: (records(matches[:_ROWS_ON_PAGE]), records(moved[:_ROWS_ON_PAGE]), len(moved))
        for name, (matches, moved) in changes.methods.items()
    }
    ranked = changes.ranked_cycles()
    page = render(
        "compare.html",
        title="Two results compared",
        changes=changes,
        methods=methods,
        cycles={title: records(table[:_CYCLES_ON_PAGE]) for title, table in ranked.items()},
    )
    with destination.staged("compare.html") as stage:
        for name, table in tables.items():
            write_csv(table, stage / f"{name}.csv", raw_names=raw_names)
        (stage / "compare.html").write_text(page, encoding="utf-8")
