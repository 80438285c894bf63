"""`Comparison`: what changed between two results, and its folder."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod._utils.tables import by_method
from cyclemod._utils.words import path_text
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.stored.results import READ, Side
from cyclemod.io.writing.destination import Destination, Inputs
from cyclemod.io.writing.files import COMPARED_SERIES, SUMMARY
from cyclemod.io.writing.spreadsheet import write_csv
from cyclemod.measures.differences import compare_cycles, compare_modules
from cyclemod.options import TITLES
from cyclemod.report.rendering import records, render
from cyclemod.report.result import Result
from cyclemod.report.tables import as_in_file

#: Only the largest changes are listed, since two samples differ a little in every cycle.
MOST_CYCLES = 10_000
#: The page stays short, and a notebook's output shorter still. The tables have the rest.
_ROWS_ON_PAGE, _CYCLES_ON_PAGE, _ROWS_IN_NOTEBOOK = 500, 30, 10


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What changed between two results. Get it from `cyclemod.compare`."""

    #: For each method, the matched modules and the nodes that moved.
    methods: dict[str, tuple[pd.DataFrame, pd.DataFrame]]
    #: The cycles whose weight changed most.
    cycles: pd.DataFrame
    notes: list[str]
    warnings: list[str]
    #: The files that were read, which must not be overwritten.
    inputs: Inputs
    raw_names: bool
    #: For two series on the same states: each transition's rates, the surest change first.
    rates: pd.DataFrame | None = None
    #: If they were analysed together: each module's share of the frames in either, and the result.
    populations: pd.DataFrame | None = None
    pooled: Result | None = None

    def __repr__(self) -> str:
        if self.rates is not None:
            return f"<Comparison: {self.rates['changed'].sum():,} rates changed>"
        method, (_, moved) = next(iter(self.methods.items()))
        return f"<Comparison: {len(moved):,} nodes moved, came or went ({TITLES[method]})>"

    def _repr_html_(self) -> str:
        shown = self._shown(_ROWS_IN_NOTEBOOK, _ROWS_IN_NOTEBOOK)
        shown["methods"] = dict(list(shown["methods"].items())[:1])
        return f'<div class="tex2jax_ignore mathjax_ignore">{render("changes.html", **shown)}</div>'

    @property
    def matches(self) -> pd.DataFrame:
        """The modules of each method, matched one to one so that the most nodes stay."""
        return self._by_method(0)

    @property
    def moved(self) -> pd.DataFrame:
        """For each method, the nodes that are not in their module's match."""
        return self._by_method(1)

    def _by_method(self, part: int) -> pd.DataFrame:
        tables = {name: pair[part] for name, pair in self.methods.items()}
        return by_method(tables) if tables else pd.DataFrame()  # Shared modules need no matching.

    @property
    def changed_rates(self) -> pd.DataFrame:
        """The rows of `rates` that chance does not explain."""
        assert self.rates is not None
        return self.rates[self.rates["changed"]].astype({"source": str, "target": str})

    def ranked_cycles(self) -> dict[str, pd.DataFrame]:
        table = self.cycles.assign(nodes=list(map(path_text, self.cycles["nodes"])))
        gained = table["change"] > 0
        return {
            "Cycles that gained weight": table[gained],
            "Cycles that lost weight": table[~gained],
        }

    def _shown(self, rows: int, cycles: int) -> dict[str, Any]:
        methods = {
            TITLES[name]: (
                records(matches[:rows]),
                records(moved[:rows].astype({"node": str})),
                len(moved),
            )
            for name, (matches, moved) in self.methods.items()
        }
        listed = {title: records(table[:cycles]) for title, table in self.ranked_cycles().items()}
        shown = {"changes": self, "methods": methods, "cycles": listed}
        shown["rates"] = None if self.rates is None else records(self.changed_rates[:rows])
        shown["populations"] = [] if self.populations is None else records(self.populations[:rows])
        return shown

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the tables and compare.html, with the joint result if there is one, or nothing."""
        if self.pooled:
            destination = Destination(Path(folder), "compare --sequence", self.inputs)
            destination.check(COMPARED_SERIES)
        else:
            destination = checked_destination(Path(folder), self.inputs, [SUMMARY])
        destination.write(self._write_files)

    def _write_files(self, stage: Path) -> dict[str, Any]:
        tables = {
            "module_matches": self.matches if self.methods else None,
            "moved_nodes": self.moved if self.methods else None,
            "rate_changes": self.rates,
            "populations": self.populations,
            "cycle_changes": as_in_file(self.cycles),
        }
        files = {f"{name}.csv": table for name, table in tables.items() if table is not None}
        shown = self._shown(_ROWS_ON_PAGE, _CYCLES_ON_PAGE)
        page = render("compare.html", title="Two results compared", files=files, **shown)
        for name, table in files.items():
            write_csv(table, stage / name, raw_names=self.raw_names)
        (stage / "compare.html").write_text(page, encoding="utf-8")
        if self.pooled:
            return dict(self.pooled.write_files(stage))
        return {"notes": self.notes, "warnings": self.warnings}


def checked_destination(folder: Path, inputs: Inputs, names: Collection[str]) -> Destination:
    """Return the place for a comparison of two results, which must be neither of them."""
    destination = Destination(folder, "compare", inputs)
    destination.check(names)
    if any(map(destination.input_at, READ)):
        raise InputError(f"{folder} holds one of the results to compare; choose another output")
    return destination


def _on_same_names(old: pd.DataFrame, new: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A file's nodes are text, and a graph's need not be."""
    if len(old.index.intersection(new.index, sort=False)) < min(len(old), len(new)):
        texts = old.set_axis(list(map(str, old.index))), new.set_axis(list(map(str, new.index)))
        if texts[0].index.is_unique and texts[1].index.is_unique:
            is_better = texts[0].index.isin(texts[1].index).sum() > old.index.isin(new.index).sum()
            return texts if is_better else (old, new)
    return old, new


def compare_sides(first: Side, second: Side, inputs: Inputs, *, raw_names: bool) -> Comparison:
    before, after = first.cycles, second.cycles
    old, new = _on_same_names(first.modules, second.modules)
    shared, methods = old.index.intersection(new.index), [name for name in old if name in new]
    if not methods:
        raise InputError(
            f"the results share no method: one has {', '.join(old)}, the other {', '.join(new)}"
        )
    if not len(shared):
        raise InputError("the results have no node in common")
    pairs = {method: compare_modules(old[method], new[method]) for method in methods}
    notes = [
        f"First: {first.title}, {len(old):,} nodes. Second: {second.title}, {len(new):,} nodes. "
        f"{len(shared):,} are in both."
    ]
    networks, warnings = (before.network, after.network), []
    if networks[0].kind != networks[1].kind:
        warnings.append("The results have different units, so their cycle weights do not compare.")
    if isinstance(before, OpenCycles) != isinstance(after, OpenCycles):
        warnings.append("Only one result is from --open, so their cycle weights do not compare.")
    changes = data_of(networks[0]).changes_to(data_of(networks[1]))
    cycles, warnings = compare_cycles(before, after, MOST_CYCLES), [*warnings, *changes.warnings]
    return Comparison(pairs, cycles, notes, warnings, inputs, raw_names, changes.rates)
