"""`Result`: what `analyse` returns."""

import os
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from matplotlib.axes import Axes

from cyclemod._utils.process import contained
from cyclemod.data.series.account import SeriesAccount
from cyclemod.errors import InputError, check_choice
from cyclemod.io.writing.destination import Destination
from cyclemod.io.writing.files import ALL_FILES, SUMMARY
from cyclemod.report.analysis import Analysis
from cyclemod.report.annotation import annotate
from cyclemod.report.folder import write_files
from cyclemod.report.page.page import notebook_page
from cyclemod.report.plots.alluvial import draw_alluvial, layout_of
from cyclemod.report.plots.atlas import atlas_of
from cyclemod.report.plots.canvas import heading
from cyclemod.report.plots.cycle import Route, cycle_route, trip_route
from cyclemod.report.plots.pictures import PICTURES, on_axes
from cyclemod.report.summary import summary_of
from cyclemod.report.tables import tables_of
from cyclemod.report.view import View


class Result:
    """One whole analysis. Get it from `cyclemod.analyse`; docs/outputs.md explains each column.

    Each table is a copy, with the columns of the file of its name.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        #: The figures, notes and warnings of summary.json.
        self.summary: dict[str, Any] = summary_of(analysis)

    def __repr__(self) -> str:
        main = self.analysis.view
        return f"<Result on {len(main.labels):,} nodes. {heading(main)}>"

    @contained()
    def _repr_html_(self) -> str:
        return notebook_page(self.analysis)

    def table(self, name: str) -> pd.DataFrame:
        """Return a table by its file's name without .csv, such as "levels" or "dwell_times"."""
        tables = tables_of(self.analysis)
        return tables[check_choice("the name of a table", name, sorted(tables))].copy()

    @property
    def nodes(self) -> pd.DataFrame:
        """A row for each node, indexed by its own label. `module` is the recommended answer."""
        labels = self.analysis.network.labels
        return self.table("nodes").drop(columns="node").set_axis(labels)

    @property
    def modules(self) -> pd.DataFrame:
        """A row for each module of each method. The recommended ones, of "auto", come first."""
        return self.table("modules")

    @property
    def links(self) -> pd.DataFrame:
        """The flow from each module to each other one: observed, steady and net."""
        return self.table("links")

    @property
    def cycles(self) -> pd.DataFrame:
        """The cycles whose weight is more than noise."""
        return self.table("cycles")

    @property
    def module_cycles(self) -> pd.DataFrame:
        """The cycles between modules."""
        return self.table("module_cycles")

    @property
    def round_trips(self) -> pd.DataFrame:
        """For events: the single round trips, the heaviest first."""
        return self._of_events("round_trips")

    @property
    def return_times(self) -> pd.DataFrame:
        """For events: the weight on round trips by their duration, and the same by chance."""
        return self._of_events("return_times")

    @property
    def periods(self) -> pd.DataFrame:
        """With `period`: the module of each node in each period in which it has an event."""
        return self._of_periods("periods")

    @property
    def period_modules(self) -> pd.DataFrame:
        """With `period`: each module's size, weight and circulation in each period."""
        return self._of_periods("period_modules")

    @property
    def period_moves(self) -> pd.DataFrame:
        """With `period`: the nodes that changed their module."""
        return self._of_periods("period_moves")

    @property
    def module_changes(self) -> pd.DataFrame:
        """With `period`: the births, splits, merges and ends."""
        return self._of_periods("module_changes")

    def _of_periods(self, name: str) -> pd.DataFrame:
        layout_of(self.analysis)
        return self.table(name)

    def _of_events(self, name: str) -> pd.DataFrame:
        if name not in tables_of(self.analysis):
            raise InputError("this result is not of events; name their column of times with `time`")
        return self.table(name)

    @property
    def frames(self) -> pd.DataFrame:
        """For a series: a row for each frame, with its state and its modules."""
        return SeriesAccount.required(self.analysis.account).frames.table()

    @property
    def transitions(self) -> pd.DataFrame:
        """For a series: the transition matrix between modules, with 95% intervals."""
        SeriesAccount.required(self.analysis.account)
        return self.table("transitions")

    @contained()
    def plot(
        self,
        ax: Axes | None = None,
        *,
        kind: Literal["modules", "network", "matrix", "cycle", "alluvial"] | None = None,
        method: str | None = None,
        level: int | None = None,
        cycle: int | Sequence[Hashable] | None = None,
        trip: int | None = None,
    ) -> Axes:
        """Draw one picture, and return its Axes. A module has one colour and one place in all.

        Parameters
        ----------
        ax
            Where to draw; by default in a new figure of pyplot's.
        kind
            By default the map of the "modules". Or the nodes and edges of the "network", its
            "matrix", a "cycle" on it, or the "alluvial" diagram of the periods.
        method
            Show this method's modules, or "partition", in place of the recommended ones.
        level
            Show this level of levels.csv, from 0 for the coarsest.
        cycle, trip
            Draw this row of `cycles`, or the cycle through these nodes, or this row of
            `round_trips`.
        """
        analysis, route = self.analysis, self._route(cycle, trip)
        kind = kind or ("cycle" if route else "modules")
        check_choice("kind", kind, ["cycle"] if route else [*PICTURES, "alluvial"])
        if kind == "alluvial":
            if method is not None or level is not None:
                raise InputError("only the recommended modules are followed through the periods")
            return on_axes(ax, draw_alluvial, layout_of(analysis))
        return on_axes(ax, PICTURES[kind], atlas_of(analysis), self._view(method, level), *route)

    def _route(self, cycle: Any, trip: int | None) -> list[Route]:
        if trip is None:
            return [] if cycle is None else [cycle_route(self.analysis, cycle)]
        if cycle is not None:
            raise InputError("give a cycle or a trip, not both")
        return [trip_route(self.analysis, trip)]

    def _view(self, method: str | None, level: int | None) -> View:
        analysis, view = self.analysis, self.analysis.view
        if method is not None and level is not None:
            raise InputError("give a method or a level, not both: only auto has levels")
        if method is not None:
            view = analysis.views[check_choice("method", method, list(analysis.views))]
        if level is not None:
            if level not in range(len(analysis.levels)):
                raise InputError(
                    f"level must be from 0 to {len(analysis.levels) - 1}, got {level!r}"
                )
            view = analysis.levels[level]
        return view

    @contained()
    def annotate(self, graph: Any) -> Any:
        """Put the columns of `nodes` on a networkx or igraph graph, and return that graph.

        Values are plain numbers and text, so the graph still saves as GEXF and GraphML. A warning
        names any attribute of the graph's own that is replaced.
        """
        return annotate(graph, self.nodes)

    def write(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write the folder of `cyclemod run`, whole or not at all, with report.html in it.

        With `overwrite`, any file there with the name of one of ours may go, though no summary.json
        lists it. That suits a folder which a workflow manages.
        """
        owned = ALL_FILES if overwrite else ()
        destination = Destination(Path(folder), "run", self.analysis.run.inputs, owned)
        destination.check([SUMMARY])
        destination.write(self.write_files)

    def write_files(self, stage: Path) -> dict[str, Any]:
        return write_files(self.analysis, stage)
