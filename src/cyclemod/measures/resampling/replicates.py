"""Which nodes keep their module when the search is repeated on copies of the data."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import collected, warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.measures.modules import Modules
from cyclemod.methods.find import repeat
from cyclemod.search.matching import stays


def survivors(modules: Modules, copy: Cycles) -> Ints:
    """Search the copy with the settings that were chosen, and mark the nodes that stay."""
    try:
        with collected():  # What the method says of a copy is no news about the data.
            found = repeat(modules, copy)
    except (InputError, ConvergenceError) as error:
        warn(f"no node counts as stable, since {error}.")
        return np.zeros(len(modules.labels), bool)
    return stays(modules.labels, found.labels)


def stability_column(modules: Modules, shares: Floats) -> pd.Series:
    """Label the shares by node. A node in no module has none."""
    shares = np.where(modules.labels < 0, np.nan, shares)
    return pd.Series(shares, modules.network.labels, name="stability")


def stability_columns(results: list[Modules], kept: Sequence[list[Ints]]) -> list[pd.Series]:
    """Turn the `survivors` of each copy and each result into each result's shares by node."""
    return [
        stability_column(result, shares)
        for result, shares in zip(results, np.mean(kept, axis=0), strict=True)
    ]
