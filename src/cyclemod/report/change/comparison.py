"""`Comparison`: what changed from each of several results to the next, and its folder."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from cyclemod._utils.process import contained
from cyclemod._utils.tables import by_method
from cyclemod._utils.words import path_text
from cyclemod.errors import InputError, check_choice
from cyclemod.io.stored.results import READ
from cyclemod.io.writing.destination import Destination, Inputs
from cyclemod.io.writing.files import COMPARED_SERIES, SUMMARY
from cyclemod.io.writing.spreadsheet import write_csv
from cyclemod.options import TITLES
from cyclemod.report.change.sides import Matched
from cyclemod.report.page.course_data import course_data
from cyclemod.report.page.node_data import as_script_data
from cyclemod.report.plots.alluvial import Alluvial, draw_alluvial
from cyclemod.report.plots.pictures import for_print, on_axes
from cyclemod.report.plots.style import save_both
from cyclemod.report.rendering import Rows, render
from cyclemod.report.result import Result
from cyclemod.report.tables import as_in_file

#: The page stays short, and a notebook's output shorter still. The tables have the rest.
_ROWS_ON_PAGE, _CYCLES_ON_PAGE, _ROWS_IN_NOTEBOOK = 500, 30, 10


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What changed from each result to the next. Get it from `cyclemod.compare`.

    In every table, `before` and `after` name the results that `first` and `second` are of.
    """

    titles: list[str]
    methods: dict[str, Matched]
    #: The cycles whose weight changed most.
    cycles: pd.DataFrame
    notes: list[str]
    #: Those about the comparison, and those that the runs gave.
    own_warnings: list[str]
    run_warnings: list[str]
    #: The files that were read, which must not be overwritten.
    inputs: Inputs
    raw_names: bool
    #: For series on the same states: each transition's rates, the surest change first.
    rates: pd.DataFrame | None = None
    #: If they were analysed together: each module's share of the frames, and the result.
    populations: pd.DataFrame | None = None
    pooled: Result | None = None

    def __repr__(self) -> str:
        if self.rates is not None:
            return f"<Comparison: {self.rates['changed'].sum():,} rates changed>"
        method, matched = next(iter(self.methods.items()))
        return f"<Comparison: {len(matched.moved):,} nodes moved, came or went ({TITLES[method]})>"

    def _repr_html_(self) -> str:
        shown = self._shown(_ROWS_IN_NOTEBOOK, _ROWS_IN_NOTEBOOK, list(self.methods)[:1])
        page = render("changes.html", **shown, diagram=None)
        return f'<div class="tex2jax_ignore mathjax_ignore">{page}</div>'

    @property
    def warnings(self) -> list[str]:
        return [*self.own_warnings, *self.run_warnings]

    @property
    def matches(self) -> pd.DataFrame:
        """The modules of each method, matched one to one so that the most nodes stay."""
        return self._by_method("matches")

    @property
    def moved(self) -> pd.DataFrame:
        """For each method, the nodes that are not in their module's match."""
        return self._by_method("moved")

    @property
    def modules(self) -> pd.DataFrame:
        """A row for each module of each result. Those that match have the same `track`."""
        return self._by_method("modules")

    @property
    def module_changes(self) -> pd.DataFrame:
        """The births, splits, merges and ends."""
        return self._by_method("changes")

    def _by_method(self, part: str) -> pd.DataFrame:
        tables = {name: getattr(matched, part) for name, matched in self.methods.items()}
        return by_method(tables) if tables else pd.DataFrame()  # Shared modules need no matching.

    @property
    def changed_rates(self) -> pd.DataFrame:
        """The rows of `rates` that chance does not explain."""
        assert self.rates is not None
        return self.rates[self.rates["changed"]].astype({"source": str, "target": str})

    def ranked_cycles(self) -> dict[str, pd.DataFrame]:
        """Real changes come first."""
        table = self.cycles.assign(nodes=list(map(path_text, self.cycles["nodes"])))
        table = table.sort_values("real", ascending=False, kind="stable")
        gained = table["change"] > 0
        return {
            "Cycles that gained weight": table[gained],
            "Cycles that lost weight": table[~gained],
        }

    def _layout(self, method: str | None = None) -> Alluvial:
        if not self.methods:
            raise InputError(
                "series that were analysed together share their modules, so none moves"
            )
        method = check_choice("method", method or next(iter(self.methods)), list(self.methods))
        return Alluvial(self.methods[method].course, f"{TITLES[method]} modules, by result")

    @contained()
    def plot(self, ax: Axes | None = None, *, method: str | None = None) -> Axes:
        """Draw the alluvial diagram of a method, by default of the first, and return its Axes."""
        return on_axes(ax, draw_alluvial, self._layout(method))

    def _shown(self, rows: int, cycles: int, methods: Collection[str]) -> dict[str, Any]:
        def tables(matched: Matched) -> dict[str, Any]:
            moved = matched.moved.sort_values("real", ascending=False, kind="stable")
            parts = {"matches": matched.matches, "changes": matched.changes, "moved": moved}
            counts = moved["change"].value_counts().to_dict() | {"real": int(moved["real"].sum())}
            return {key: Rows.of(table, rows) for key, table in parts.items()} | {"counts": counts}

        return {
            "changes": self,
            "methods": {TITLES[name]: tables(self.methods[name]) for name in methods},
            "cycles": {key: Rows.of(table, cycles) for key, table in self.ranked_cycles().items()},
            "rates": None if self.rates is None else Rows.of(self.changed_rates, rows),
            "populations": None if self.populations is None else Rows.of(self.populations, rows),
        }

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the tables and compare.html, with the joint result if there is one, or nothing."""
        if self.pooled:
            destination = Destination(Path(folder), "compare --sequence", self.inputs)
            destination.check(COMPARED_SERIES)
        else:
            destination = checked_destination(Path(folder), self.inputs, [SUMMARY])
        destination.write(self._write_files)

    @contained()
    def _write_files(self, stage: Path) -> dict[str, Any]:
        tables = {"rate_changes": self.rates, "populations": self.populations}
        tables["cycle_changes"], diagram = as_in_file(self.cycles), None
        if self.methods:
            tables |= {"module_matches": self.matches, "moved_nodes": self.moved}
            tables |= {"compared_modules": self.modules, "module_changes": self.module_changes}
            save_both(for_print(draw_alluvial, layout := self._layout()), stage / "alluvial")
            diagram = as_script_data(course_data(layout, list(map(str, layout.course.nodes))))
        files = {f"{name}.csv": table for name, table in tables.items() if table is not None}
        shown = self._shown(_ROWS_ON_PAGE, _CYCLES_ON_PAGE, self.methods)
        title = f"{len(self.titles):,} {'series' if self.pooled else 'results'} compared"
        page = render("compare.html", title=title, files=sorted(files), diagram=diagram, **shown)
        for name, table in files.items():
            write_csv(table, stage / name, raw_names=self.raw_names)
        (stage / "compare.html").write_text(page, encoding="utf-8")
        if self.pooled:
            return dict(self.pooled.write_files(stage))
        return {"results": self.titles, "notes": self.notes, "warnings": self.warnings}


def checked_destination(folder: Path, inputs: Inputs, names: Collection[str]) -> Destination:
    """Return the place for a comparison of results, which must be none of them."""
    destination = Destination(folder, "compare", inputs)
    destination.check(names)
    if any(map(destination.input_at, READ)):
        raise InputError(f"{folder} holds one of the results to compare; choose another output")
    return destination
