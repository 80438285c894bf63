"""Several methods on the same cycles, side by side, since a search keeps only one thread busy."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.threads import heard_in_order, usable_threads
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.measures.modules import Modules
from cyclemod.methods.find import find
from cyclemod.options import METHODS, AnalysisOptions, SearchOptions

#: Nodes on all cycles up to which memory allows several searches at once.
_ENTRIES_SIDE_BY_SIDE = 3 * 10**7


def search_each(
    cycles: Cycles, options: AnalysisOptions, cores: pd.Series | None
) -> dict[str, Modules | Exception]:
    """Return the result of each method, or the error that left it without one."""

    def search(method: str) -> Modules | Exception:
        asked = SearchOptions.taken_from(options, method=method, cores=cores)
        try:
            found = Modules.of(find(cycles, asked), cycles)
        except (InputError, ConvergenceError) as error:
            return error
        _ = found.circulation, found.qbar  # They are kept, and here they share the threads.
        return found

    def prepare_spectrum() -> None:
        with suppress(InputError, ConvergenceError):  # Whoever needs it will say so.
            spectrum(CommunicationGraph.of(cycles), threads=1)

    # CMSM takes longest, so it starts beside the spectrum. Q̄-max comes last, as CMSM finds it too.
    methods = sorted(
        options.methods, key=lambda name: (not METHODS[name].has_cores, METHODS[name].uses_cycles)
    )
    tasks: list[Callable[[], Any]] = [partial(search, method) for method in methods]
    _ = cycles.network.walk  # Its notes must not depend on which thread solves it.
    threads = 1
    if options.scale == np.inf and len(cycles.nodes) <= _ENTRIES_SIDE_BY_SIDE:
        tasks, threads = [prepare_spectrum, *tasks], usable_threads(options.threads)
    outcomes = list(heard_in_order(lambda task: task(), tasks, threads))[-len(methods) :]
    return {method: outcomes[methods.index(method)] for method in options.methods}
