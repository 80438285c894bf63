"""One whole analysis: every requested method and test, on one set of cycles."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, look_up, rank_by_mass
from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import collected, warn
from cyclemod._utils.process import contained
from cyclemod._utils.threads import Records, Repeats
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import Spectrum, spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.inference.bootstrap import bootstrap_all, bootstrap_repeats
from cyclemod.inference.irreversibility import irreversibility
from cyclemod.inference.replicates import check_data
from cyclemod.inference.significance import null_repeats, significance_of_all
from cyclemod.inference.stability import affordable_resamples, own_stability, stability_of_all
from cyclemod.io.nodes.partitions import as_labels
from cyclemod.kinetics.kinetics import Kinetics
from cyclemod.kinetics.times import Times, times
from cyclemod.known import Known
from cyclemod.modules.find import apply, choose
from cyclemod.modules.methods import auto
from cyclemod.modules.modules import Modules
from cyclemod.modules.several import search_each
from cyclemod.modules.whole.recommend import Recommendation
from cyclemod.network import Network
from cyclemod.options import (
    METHODS,
    TITLES,
    AnalysisOptions,
    SearchOptions,
)


@dataclass(frozen=True, eq=False)
class Analysis:
    cycles: Cycles
    options: AnalysisOptions
    known: Known
    results: dict[str, Modules]
    #: The user's own.
    partition: Modules | None = None
    #: By method: each node's stability, and each module's p-value.
    stability: dict[str, pd.Series] = field(default_factory=dict)
    tests: dict[str, pd.DataFrame] = field(default_factory=dict)
    resamples: int = 0
    nulls: int = 0
    intervals: pd.DataFrame | None = None

    @property
    def network(self) -> Network:
        return self.cycles.network

    @property
    def recommended(self) -> Modules | None:
        """The result for the whole network, if it was asked for."""
        return next((result for result in self.results.values() if result.is_whole), None)

    @property
    def by_component(self) -> dict[str, Modules]:
        """The other results."""
        return {name: result for name, result in self.results.items() if not result.is_whole}

    @property
    def reference(self) -> Modules:
        """The result that gives the roles, the affiliations and the scale of the spectrum."""
        return next(iter((self.by_component or self.results).values()))

    @property
    def main(self) -> Modules:
        """The result that links, bridges and pictures are of."""
        return self.recommended or self.reference

    @property
    def recommendation(self) -> Recommendation:
        """It is sought even unasked, since it alone tells whether there are modules at all."""
        found = self.recommended and self.recommended.choice.recommendation
        run = SearchOptions(seed=self.options.seed, threads=self.options.threads)
        return found or auto.solve(self.network, run)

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
    def kinetics(self) -> Kinetics | None:
        """Of the main result. Only the recommended one loses its brief stays."""
        if not (series := self.known.trajectories):
            return None
        return Kinetics(series, self.main.labels, series.shortest_stay if self.recommended else 1)

    @cached_property
    def times(self) -> dict[str, Times]:
        if not (kinetics := self.kinetics):
            return {}
        return {
            name: times(kinetics.modules, np.arange(len(kinetics.modules.states)))
            if result.is_whole
            else times(kinetics.series, result.labels)
            for name, result in self.results.items()
        }

    def populations(self, result: Modules) -> Floats | None:
        """Return each module's share of the frames, for a series."""
        if not (kinetics := self.kinetics):
            return None
        is_smoothed = result is self.recommended
        return kinetics.populations if is_smoothed else result.total(kinetics.series.populations)

    @cached_property
    def irreversibility(self) -> float | None:
        """The p-value, for a sequence that is long enough."""
        if self.cycles.source != "sequence" or self.cycles.batches is None:
            return None
        return irreversibility(self.cycles, seed=self.options.seed)


@contained()
def analysis_of(
    cycles: Cycles, options: AnalysisOptions, known: Known, done: Records | None = None
) -> Analysis:
    """`done` holds the nulls and bootstrap replicates that `replicate_shard` has run already."""
    if not cycles.closes_in_largest and not options.needs_cycles:
        return _without_cycles(cycles, options, known)
    return _tested(_resampled(_found(cycles, options, known), done), done)


@contained()
def replicate_shard(
    cycles: Cycles, options: AnalysisOptions, known: Known, shard: int, shards: int
) -> Records:
    """Run one job's share of the nulls and the bootstrap replicates of `analysis_of`."""
    if not cycles.closes_in_largest and not options.needs_cycles:
        return {}
    with collected():  # `analysis_of` will say it all.
        analysis = _found(cycles, options, known)
    stages: list[Repeats[Any]] = []
    if options.bootstrap:
        results = list(analysis.results.values())
        stages.append(bootstrap_repeats(results, options.bootstrap, options.seed))
    if options.null_count:
        tested = list(_to_test(analysis).values())
        stages.append(null_repeats(tested, options.null_count, options.seed))
    shares = (own.some(range(shard, own.count, shards), options.threads) for own in stages)
    return {key: record for share in shares for key, record in share.items()}


def _found(cycles: Cycles, options: AnalysisOptions, known: Known) -> Analysis:
    if options.bootstrap:
        check_data(cycles)
    partition = None if known.partition is None else _as_modules(cycles, known.partition, options)
    outcomes = search_each(cycles, options, known.cores)
    results = {name: own for name, own in outcomes.items() if isinstance(own, Modules)}
    errors = {name: own for name, own in outcomes.items() if isinstance(own, Exception)}
    if not results:
        raise next(iter(errors.values()))
    for method, cause in errors.items():
        warn(f"{TITLES[method]} gave no result, and is left out: {cause}.")
    return Analysis(cycles, options, known, results, partition)


def _without_cycles(cycles: Cycles, options: AnalysisOptions, known: Known) -> Analysis:
    results = {
        method: apply(cycles, choose(cycles, SearchOptions.taken_from(options, method=method)))
        for method in options.methods
        if METHODS[method].is_whole
    }
    if others := [TITLES[method] for method in options.methods if method not in results]:
        cause = "The network has no cycle"
        if len(cycles.network.components):
            cause = "Nothing was found to circulate in the largest strong component"
        warn(f"{cause}, so these methods are left out: {', '.join(others)}.")
    idle = ["bootstrap", "significance", "nulls", "resamples", "cores", "scale", "attach"]
    options.reject(idle, "does not apply to a network with no cycle")
    if known.partition is not None:
        warn("--partition is not scored on a network with no cycle; use cyclemod audit.")
    stability = {method: own_stability(result) for method, result in results.items()}
    return Analysis(cycles, options, known, results, stability=stability)


def _as_modules(cycles: Cycles, partition: pd.Series, options: AnalysisOptions) -> Modules:
    """Make a module of each group's part in each component, as the methods' modules are.

    How it was found is unknown, so it is tested as though Q̄-max had searched for it.
    """
    network, component = cycles.network, cycles.network.components.labels
    groups, names = as_labels(network, partition)
    cyclic = (groups >= 0) & (component >= 0)
    if not cyclic.any():
        raise InputError("no node of the partition lies on a cycle")
    if len(lost := np.delete(names, groups[cyclic])):
        warn(
            f"{len(lost):,} groups of your partition, such as {lost[0]!r}, have no node on a "
            "cycle. No flow returns to them, and they have no row in modules.csv."
        )
    labels = np.full(len(network), -1)
    pairs = np.column_stack([component, groups])[cyclic]
    pieces, labels[cyclic] = np.unique(pairs, axis=0, return_inverse=True)
    order = np.lexsort((rank_by_mass(labels, network.walk.visits), pieces[:, 0]))
    counts = np.bincount(pieces[:, 0], minlength=len(network.components))
    choice = choose(cycles, SearchOptions("qbar", seed=options.seed))
    labels, missed = look_up(np.argsort(order), labels), np.zeros(len(labels), bool)
    return Modules(cycles, "partition", labels, counts, choice, missed)


def _resampled(analysis: Analysis, done: Records | None) -> Analysis:
    options, results, intervals = analysis.options, analysis.results, None
    own = {name: own_stability(result) for name, result in results.items() if result.is_whole}
    if count := options.bootstrap:
        intervals, shares = bootstrap_all(list(results.values()), count, options, done)
    else:
        results = {name: found for name, found in results.items() if METHODS[name].uses_cycles}
        affordable = affordable_resamples(
            analysis.cycles, has_modules=analysis.recommendation.has_modules
        )
        count = affordable if options.resamples is None else options.resamples
        if not (count and results):
            return replace(analysis, stability=own)
        shares = stability_of_all(list(results.values()), count, options)
    stability = own | dict(zip(results, shares, strict=True))
    return replace(analysis, stability=stability, resamples=count, intervals=intervals)


def _to_test(analysis: Analysis) -> dict[str, Modules]:
    if analysis.options.significance or analysis.options.nulls:
        return analysis.partitions
    return {"partition": analysis.partition} if analysis.partition else {}


def _tested(analysis: Analysis, done: Records | None) -> Analysis:
    nulls, tested = analysis.options.null_count, _to_test(analysis)
    if not (nulls and tested):
        return analysis
    tables = significance_of_all(list(tested.values()), nulls, analysis.options, done)
    return replace(analysis, tests=dict(zip(tested, tables, strict=True)), nulls=nulls)
