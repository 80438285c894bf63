"""One whole analysis: every requested method on one set of cycles."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import Spectrum, spectrum
from cyclemod.cycles.table import Cycles
from cyclemod.modules.find import find_modules
from cyclemod.modules.result import METHODS, Method, Modules
from cyclemod.network import Network
from cyclemod.runtime import thread_count


@dataclass(frozen=True)
class Settings:
    method: Method | Literal["all"] = "all"
    modules: int | None = None
    resolution: float = 1.0
    scale: float = np.inf
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, eq=False)
class Analysis:
    cycles: Cycles
    settings: Settings
    results: dict[str, Modules]

    @property
    def network(self) -> Network:
        return self.cycles.network

    @cached_property
    def graph(self) -> CommunicationGraph:
        return CommunicationGraph.of(self.cycles, scale=self.settings.scale)

    @property
    def spectrum(self) -> Spectrum:
        return spectrum(self.graph, threads=thread_count(self.settings.threads))


def analyse(cycles: Cycles, settings: Settings) -> Analysis:
    results: dict[str, Modules] = {
        method: find_modules(
            cycles,
            method,
            modules=settings.modules,
            resolution=settings.resolution,
            scale=settings.scale,
            seed=settings.seed,
            threads=settings.threads,
        )
        for method in METHODS
        if settings.method in (method, "all")
    }
    return Analysis(cycles, settings, results)
