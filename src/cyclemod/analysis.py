"""One whole analysis: every requested method and test, on one set of cycles."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import rank_by_mass, renumber
from cyclemod._utils.caching import cached_property
from cyclemod._utils.process import contained
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import Spectrum, spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError, check_integer
from cyclemod.inference.bootstrap import bootstrap_all
from cyclemod.inference.irreversibility import irreversibility
from cyclemod.inference.replicates import check_data
from cyclemod.inference.significance import NULLS, significance_of_all
from cyclemod.inference.stability import affordable_resamples, stability_of_all
from cyclemod.modules.find import Scale, check_options, find_modules
from cyclemod.modules.modules import Modules
from cyclemod.modules.optimize.maximize import Search
from cyclemod.modules.partition import as_labels
from cyclemod.modules.recipe import METHODS, Method, Recipe
from cyclemod.network import Network
from cyclemod.series.kinetics import Times, times
from cyclemod.series.trajectories import Trajectories

#: The fewest nulls that can reach p = 0.05. A user's partition gets these unless more are asked.
FEWEST_NULLS = 19


@dataclass(frozen=True)
class Settings:
    method: Method | Literal["all"] = "all"
    modules: int | None = None
    resolution: float | None = None
    scale: Scale = np.inf
    attach: bool = False
    significance: bool = False
    nulls: int | None = None
    #: Resamplings of the walkers; None leaves their number to the size of the sample.
    resamples: int | None = None
    bootstrap: int = 0
    seed: int = 0
    threads: int | None = None

    def __post_init__(self) -> None:
        for method in self.methods:
            check_options(method, self.modules, self.resolution, self.scale, self.seed)
        check_integer("--nulls", self.nulls or 0, 0)
        check_integer("--resamples", self.resamples or 0, 0)
        check_integer("--bootstrap", self.bootstrap or 2, 2)
        check_integer("--threads", 1 if self.threads is None else self.threads, 1)

    @property
    def methods(self) -> tuple[Method, ...]:
        return METHODS if self.method == "all" else (self.method,)


@dataclass(frozen=True, eq=False)
class Known:
    """What the user brought besides the network."""

    trajectories: Trajectories | None = None
    #: Tables indexed by node.
    attributes: pd.DataFrame | None = None
    partition: pd.Series | None = None
    cores: pd.Series | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Analysis:
    cycles: Cycles
    settings: Settings
    known: Known
    results: dict[str, Modules]
    #: The user's partition on the largest component.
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
    def leading(self) -> Modules:
        """The result that speaks for all where only one can be shown."""
        return next(iter(self.results.values()))

    @property
    def partitions(self) -> dict[str, Modules]:
        """The results, and then the user's own."""
        return self.results | ({"partition": self.partition} if self.partition else {})

    @cached_property
    def spectrum(self) -> Spectrum:
        graph = CommunicationGraph.of(self.cycles, scale=self.leading.scale)
        return spectrum(graph, threads=self.settings.threads)

    @cached_property
    def times(self) -> dict[str, Times]:
        frames = self.known.trajectories
        return {
            name: times(frames, result.labels) for name, result in self.results.items() if frames
        }

    @cached_property
    def irreversibility(self) -> float | None:
        """The p-value, for a sequence that is long enough."""
        if self.cycles.source != "sequence" or self.cycles.batches is None:
            return None
        return irreversibility(self.cycles, seed=self.settings.seed)


@contained()
def analyse(cycles: Cycles, settings: Settings, known: Known | None = None) -> Analysis:
    known = known or Known()
    if known.cores is not None and "cmsm" not in settings.methods:
        raise InputError("only CMSM takes --cores")
    if settings.bootstrap:
        check_data(cycles)
    partition = None if known.partition is None else _as_modules(cycles, known.partition, settings)
    results: dict[str, Modules] = {
        method: find_modules(
            cycles,
            method,
            modules=settings.modules,
            resolution=settings.resolution,
            scale=settings.scale,
            cores=known.cores if method == "cmsm" else None,
            attach=settings.attach,
            seed=settings.seed,
            threads=settings.threads,
        )
        for method in settings.methods
    }
    return _tested(_resampled(Analysis(cycles, settings, known, results, partition)))


def _as_modules(cycles: Cycles, partition: pd.Series, settings: Settings) -> Modules:
    """How it was found is unknown, so it is tested as though Q̄-max had searched for it."""
    network = cycles.network
    labels = renumber(
        np.where(network.components.labels == 0, as_labels(network, partition)[0], -1)
    )
    if labels.max() < 0:
        raise InputError("the partition has no node of the largest strong component")
    labels = np.append(rank_by_mass(labels, network.walk.visits), -1)[labels]
    recipe = Recipe("qbar", Search(seed=settings.seed))
    counts, missed = np.array([labels.max() + 1]), np.zeros(len(labels), bool)
    return Modules(cycles, "partition", labels, counts, recipe, recipe, missed)


def _resampled(analysis: Analysis) -> Analysis:
    settings, results, intervals = analysis.settings, analysis.results, None
    seed, threads = settings.seed, settings.threads
    if count := settings.bootstrap:
        intervals, shares = bootstrap_all(list(results.values()), count, seed, threads)
    else:
        # Q-max uses no cycles, so other walkers would not change it.
        results = {name: result for name, result in results.items() if name != "q"}
        count = (
            affordable_resamples(analysis.cycles)
            if settings.resamples is None
            else settings.resamples
        )
        if not (count and results):
            return analysis
        shares = stability_of_all(list(results.values()), count, seed, threads)
    stability = dict(zip(results, shares, strict=True))
    return replace(analysis, stability=stability, resamples=count, intervals=intervals)


def _tested(analysis: Analysis) -> Analysis:
    settings, tested = analysis.settings, analysis.partitions
    nulls = NULLS if settings.nulls is None else settings.nulls
    if not (settings.significance or settings.nulls):
        tested = {name: result for name, result in tested.items() if name == "partition"}
        nulls = min(nulls, FEWEST_NULLS)
    if not (nulls and tested):
        return analysis
    threads = settings.threads
    tables = significance_of_all(list(tested.values()), nulls, settings.seed, threads)
    return replace(analysis, tests=dict(zip(tested, tables, strict=True)), nulls=nulls)
