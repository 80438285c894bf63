"""`Result`: what `analyse` returns."""

import os
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from matplotlib.axes import Axes

from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import Messages
from cyclemod._utils.process import contained
from cyclemod.analysis import Analysis
from cyclemod.errors import InputError, check_choice
from cyclemod.findings.findings import Findings
from cyclemod.io.writing.destination import NO_INPUTS, Destination, Inputs
from cyclemod.io.writing.files import SUMMARY
from cyclemod.options import OutputOptions
from cyclemod.output.annotation import annotate
from cyclemod.output.contents import Contents
from cyclemod.output.folder import write_files
from cyclemod.output.frames import Frames
from cyclemod.output.recipe import Recipe
from cyclemod.output.report.page import notebook_page
from cyclemod.output.summary import summarize
from cyclemod.output.tables import all_tables
from cyclemod.plots.atlas import Atlas
from cyclemod.plots.canvas import heading
from cyclemod.plots.pictures import PICTURES, draw


class Result:
    """One whole analysis. Get it from `cyclemod.analyse`; docs/outputs.md explains each column.

    Each table is a copy, with the columns of the file of its name.
    """

    def __init__(
        self,
        analysis: Analysis,
        messages: Messages,
        writing: OutputOptions,
        recipe: Recipe,
        inputs: Inputs = NO_INPUTS,
    ) -> None:
        self.findings = Findings.of(analysis)
        self._atlas = Atlas(self.findings)
        self._writing, self._recipe, self.inputs = writing, recipe, inputs.anchored()
        #: The figures, notes and warnings of summary.json.
        self.summary: dict[str, Any] = summarize(analysis, messages)

    def __repr__(self) -> str:
        main = self.findings.main
        return f"<Result on {len(main.labels):,} nodes. {heading(main)}>"

    @contained()
    def _repr_html_(self) -> str:
        return notebook_page(self.contents)

    @cached_property
    def contents(self) -> Contents:
        with contained():
            tables = all_tables(self.findings, all_cycles=self._writing.all_cycles)
        return Contents(self._atlas, self.summary, tables, self._recipe)

    def _table(self, name: str) -> pd.DataFrame:
        return self.contents.tables[name].copy()

    @property
    def nodes(self) -> pd.DataFrame:
        """A row for each node, indexed by its own label. `module` is the recommended answer."""
        labels = self.findings.analysis.network.labels
        return self._table("nodes").drop(columns="node").set_axis(labels)

    @property
    def modules(self) -> pd.DataFrame:
        """A row for each module of each method. The recommended ones, of "auto", come first."""
        return self._table("modules")

    @property
    def links(self) -> pd.DataFrame:
        """The flow from each module to each other one: observed, steady and net."""
        return self._table("links")

    @property
    def cycles(self) -> pd.DataFrame:
        """The cycles whose weight is more than noise."""
        return self._table("cycles")

    @property
    def module_cycles(self) -> pd.DataFrame:
        """The cycles between modules."""
        return self._table("module_cycles")

    @property
    def frames(self) -> pd.DataFrame:
        """For a series: a row for each frame, with its state and its modules."""
        return Frames.of(self.findings.analysis).table()

    @property
    def transitions(self) -> pd.DataFrame:
        """For a series: the transition matrix between modules, with 95% intervals."""
        if not self.findings.analysis.kinetics:
            raise InputError("this result is of a network, and has no transitions; see links")
        return self._table("transitions")

    @contained()
    def plot(
        self,
        ax: Axes | None = None,
        *,
        kind: Literal["modules", "network", "matrix"] = "modules",
        method: str | None = None,
        level: int | None = None,
    ) -> Axes:
        """Draw one picture, and return its Axes. A module has one colour and one place in all.

        Parameters
        ----------
        ax
            Where to draw; by default in a new figure of pyplot's.
        kind
            The map of the "modules", the nodes and edges of the "network", or its "matrix".
        method
            Show this method's modules, or "partition", in place of the recommended ones.
        level
            Show this level of levels.csv, from 0 for the coarsest.
        """
        check_choice("kind", kind, list(PICTURES))
        findings = self.findings
        view = findings.main
        if method is not None and level is not None:
            raise InputError("give a method or a level, not both: only auto has levels")
        if method is not None:
            view = findings.methods[check_choice("method", method, list(findings.methods))]
        if level is not None:
            if level not in range(len(findings.levels)):
                raise InputError(
                    f"level must be from 0 to {len(findings.levels) - 1}, got {level!r}"
                )
            view = findings.levels[level]
        return draw(kind, self._atlas, view, ax)

    @contained()
    def annotate(self, graph: Any) -> Any:
        """Put the columns of `nodes` on a networkx or igraph graph, and return that graph.

        Values are plain numbers and text, so the graph still saves as GEXF and GraphML. A warning
        names any attribute of the graph's own that is replaced.
        """
        return annotate(graph, self.nodes)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the folder of `cyclemod run`, whole or not at all, with report.html in it."""
        destination = Destination(Path(folder), "run", self.inputs)
        destination.check([SUMMARY])
        destination.write(self.write_files)

    def write_files(self, stage: Path) -> dict[str, Any]:
        return write_files(self.contents, self._writing, stage)
