"""The edges that every reader returns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cyclemod._utils.arrays import Floats
from cyclemod.errors import InputError
from cyclemod.network import Names
from cyclemod.options import UNWEIGHTED, NetworkOptions


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges as positions in `names`, not yet checked."""

    names: Sequence[Hashable] | Names
    sources: ArrayLike
    targets: ArrayLike
    weights: ArrayLike
    #: What was read and where the weights came from, in words.
    notes: Sequence[str]
    #: Which edges count both ways: all, none, or those marked.
    undirected: ArrayLike = False
    #: The attributes of each node, where the format has any.
    node_data: Sequence[Mapping[str, Any]] = ()


def matrix_weights(values: Floats, options: NetworkOptions) -> Floats:
    """Apply `weight` to an input that has one value for each edge, and no name for it."""
    if options.weight not in (None, UNWEIGHTED):
        raise InputError(f"its weights have no name, so --weight can only be {UNWEIGHTED}")
    values = np.asarray(values, np.float64)
    return np.where(values > 0, 1.0, values) if options.weight else values
