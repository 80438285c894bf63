"""`Analysis`: all that a run found. Its tables, pictures and pages are views of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Sparse
from cyclemod._utils.caching import Value, cached_property
from cyclemod._utils.messages import Messages, note, warn
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import Spectrum, spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.steady_flow import steady_flow
from cyclemod.data.account import Account, Found
from cyclemod.data.data import Data
from cyclemod.errors import ConvergenceError
from cyclemod.io.nodes.known import Known
from cyclemod.io.writing.destination import NO_INPUTS, Inputs
from cyclemod.measures.links import bridge_scores, flow_between
from cyclemod.measures.modules import Modules
from cyclemod.measures.tracking.course import Course
from cyclemod.measures.verdict import circulation_of
from cyclemod.methods.auto.levels import levels_of
from cyclemod.methods.auto.recommend import recommend
from cyclemod.options import METHODS, TITLES, AnalysisOptions, OutputOptions, SearchOptions
from cyclemod.report.names import Column, column_of_names, most_telling
from cyclemod.report.periods import course_of_periods
from cyclemod.report.recipe import Recipe
from cyclemod.report.view import View
from cyclemod.search.partition import Partition


class Run(NamedTuple):
    """How an analysis was asked for."""

    writing: OutputOptions
    recipe: Recipe
    #: What the library has said so far. It takes what is said until the summary is made.
    messages: Messages
    inputs: Inputs = NO_INPUTS


@dataclass(frozen=True, eq=False)
class Analysis(Value):
    data: Data
    cycles: Cycles
    options: AnalysisOptions
    known: Known
    run: Run
    #: By method, with the recommended one first.
    results: dict[str, Modules]
    #: The user's own.
    partition: Modules | None = None
    #: By method: each node's stability, and each module's p-value.
    stability: dict[str, pd.Series] = field(default_factory=dict)
    tests: dict[str, pd.DataFrame] = field(default_factory=dict)
    resamples: int = 0
    nulls: int = 0
    intervals: pd.DataFrame | None = None
    #: What the searches of the methods warned of.
    search_warnings: tuple[str, ...] = ()

    @property
    def network(self) -> Network:
        return self.cycles.network

    @property
    def main(self) -> Modules:
        """The result that links, bridges and pictures are of."""
        return next(iter(self.results.values()))

    @property
    def recommended(self) -> Modules | None:
        """The recommended answer, if it was asked for."""
        return self.main if METHODS[self.main.method].is_whole else None

    @property
    def recommendation(self) -> Partition:
        """It is sought even unasked, since it alone tells whether there are modules at all."""
        options = SearchOptions(seed=self.options.seed, threads=self.options.threads)
        return self.recommended or recommend(self.network, options)

    @property
    def others(self) -> dict[str, Modules]:
        """The results of the methods that take one strong component at a time."""
        return {
            name: found for name, found in self.results.items() if found is not self.recommended
        }

    @property
    def reference(self) -> Modules:
        """The result that gives the roles, the affiliations and the scale of the spectrum."""
        return next(iter(self.others.values()), self.main)

    @property
    def partitions(self) -> dict[str, Modules]:
        """The results, and then the user's own."""
        return self.results | ({"partition": self.partition} if self.partition else {})

    @cached_property
    def spectrum(self) -> Spectrum | None:
        if not self.cycles.closes_in_largest:
            return None
        graph = CommunicationGraph.of(self.cycles, scale=self.reference.scale)
        try:
            return spectrum(graph, threads=self.options.threads)
        except ConvergenceError as error:
            warn(f"The eigenvalues are left out: {error}.")
            return None

    @cached_property
    def account(self) -> Account:
        values = self.spectrum.values if self.spectrum else np.empty(0)
        found = self.cycles, self.results, self.main, self.recommendation, values, self.options
        return self.data.account(Found(*found, self.run.writing.all_cycles))

    @cached_property
    def column(self) -> Column | None:
        """The user's column that names the modules."""
        if self.known.attributes is None:
            return None
        table = self.known.attributes.reindex(self.network.labels)
        if self.options.name_by:
            return Column.of(table[self.options.name_by])
        if self.known.coordinates is not None:
            table = table.drop(columns=self.known.coordinates.columns, errors="ignore")
        if column := most_telling(table, self.main.labels):
            note(f"Modules are named by the column {column.name!r}; --name-by chooses another.")
        return column

    @cached_property
    def node_titles(self) -> Column | None:
        """The user's column that has a name for each node."""
        if self.column is None or not self.column.is_category:
            return self.column
        assert self.known.attributes is not None
        return column_of_names(self.known.attributes.reindex(self.network.labels))

    @cached_property
    def views(self) -> dict[str, View]:
        """A view of each method's result, and then of the user's partition."""
        account, views = self.account, {}
        for method, found in self.partitions.items():
            groups = self.known.partition if found is self.partition else None
            details = self.column, self.node_titles, found, groups, account.populations(found)
            views[method] = View(
                TITLES[method], found.labels, account.traffic, found.circulation, *details
            )
        return views

    @property
    def view(self) -> View:
        return self.views[self.main.method]

    @cached_property
    def levels(self) -> list[View]:
        """From coarse to fine. One of them is `view`."""
        views, seed, threads = [], self.options.seed, self.options.threads
        for number, labels in enumerate(levels_of(self.network, self.main)):
            if np.array_equal(labels, self.main.labels):
                views.append(self.view)
                continue
            found = circulation_of(self.cycles, labels, labels.max() + 1, seed, threads)
            naming = self.column, self.node_titles
            views.append(View(f"Level {number}", labels, self.account.traffic, found, *naming))
        return views

    @cached_property
    def course(self) -> Course | None:
        """The modules of each period, if the input has periods."""
        if not self.data.has_periods:
            return None
        return course_of_periods(self.data.periods(), self.view, self.options)

    @cached_property
    def bridges(self) -> Floats:
        return bridge_scores(self.account.traffic.edges, self.main.labels)

    @cached_property
    def flow_between_modules(self) -> Sparse:
        return flow_between(steady_flow(self.cycles), self.main.labels)
