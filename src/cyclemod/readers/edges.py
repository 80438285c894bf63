"""What a user can say about a file, and the edges that every reader returns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cyclemod._utils.arrays import Floats
from cyclemod.errors import InputError, check_choice
from cyclemod.network import Names
from cyclemod.walk.steady import Kind

#: The value of `weight` that makes every edge count once.
UNWEIGHTED = "none"
_SPELLED_OUT = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class Options:
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    header: bool | None = None
    layout: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    kind: Kind = "weights"

    def __post_init__(self) -> None:
        check_choice("layout", self.layout, (None, "edges", "matrix"))
        check_choice("the decimal mark", self.decimal, (None, ".", ","))
        if (delimiter := self.delimiter) is not None:
            delimiter = _SPELLED_OUT.get(delimiter, delimiter)
            if len(delimiter) != 1 or delimiter in '"\r\n':
                raise InputError(f"the delimiter must be one character or 'tab', got {delimiter!r}")
            object.__setattr__(self, "delimiter", delimiter)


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


def matrix_weights(values: Floats, options: Options) -> Floats:
    """Apply `weight` to an input that has one value for each edge, and no name for it."""
    if options.weight not in (None, UNWEIGHTED):
        raise InputError(f"its weights have no name, so --weight can only be {UNWEIGHTED}")
    values = np.asarray(values, np.float64)
    return np.where(values > 0, 1.0, values) if options.weight else values
