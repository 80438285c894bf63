"""The one place that tells the kinds of input apart."""

from dataclasses import replace
from typing import Any

from cyclemod.cycles.cycles import Cycles
from cyclemod.data.data import Data
from cyclemod.data.recorded.recorded import Paths
from cyclemod.data.series.series import CountedSteps, Series

#: Each kind comes before those that it builds on.
KINDS = (Series, CountedSteps, Paths, Data)


def data_of(given: Any) -> Data:
    """Return what a reader gave, or cycles that were found before, as their kind of input."""
    if isinstance(given, Cycles):
        return replace(data_of(given.network), saved=given)
    return next(data for kind in KINDS if (data := kind.claim(given)))
