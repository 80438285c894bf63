"""What a user can say about a file, and the edges that every reader returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from cyclemod.network import Names
from cyclemod.walk.steady import Kind

#: The value of `weight` that makes every edge count once.
UNWEIGHTED = "none"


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
