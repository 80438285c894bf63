"""The edges that every reader returns."""

import re
from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cyclemod._utils.arrays import Floats, Ints
from cyclemod.cycles.network import Names, Network, weight_fault
from cyclemod.errors import InputError
from cyclemod.io.names import spelling
from cyclemod.options import UNWEIGHTED, NetworkOptions

#: Source, target and weight. A square of numbers up to this size may be edges or a matrix.
EDGE_COLUMNS = 3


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
    #: The number of each node, where the format has them besides the names.
    numbers: Sequence[int] = ()
    #: For events: each edge's time, and the unit of times if it is known.
    times: tuple[Any, str | None] | None = None
    #: Each event's item as a position among the items' names, and those names.
    items: tuple[Ints, Sequence[Hashable]] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class NumberedNetwork(Network):
    """A network from a Pajek file. A .clu file knows its nodes only by their numbers."""

    vertices: dict[int, str] = field(default_factory=dict)


def matrix_weights(values: Floats, options: NetworkOptions) -> Floats:
    """Apply `weight` to an input that has one value for each edge, and no name for it."""
    if options.weight not in (None, UNWEIGHTED):
        raise InputError(f"its weights have no name, so --weight can only be {UNWEIGHTED}")
    values = np.asarray(values, np.float64)
    return np.where(values > 0, 1.0, values) if options.weight else values


def check_weights(
    weights: Floats, lines: Any, error: Callable[[str, int], InputError], if_negative: str = ""
) -> None:
    """Refuse the first weight that cannot be used, and name its line."""
    if fault := weight_fault(weights):
        at, cause = fault
        hint = if_negative if weights[at] < 0 else ""
        raise error(f"the weight is {cause}{hint}", int(lines[at]))


def plain_label(label: Any) -> str:
    """Strip a label of what R changes in the names of columns, and of its case.

    >>> plain_label("X1"), plain_label("New.York") == plain_label("New York")
    ('1', True)
    """
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]", "", spelling(label).casefold())) or str(label)


def labels_differ(row: Any, column: Any) -> str:
    return (
        f"the labels of the matrix's rows and columns differ, as {row!r} and {column!r} do; "
        "spell them alike, which in R takes check.names = FALSE"
    )


def by_label(rows: list[Any], columns: list[Any], without: Container[str] = ()) -> tuple[Any, ...]:
    """Return the nodes of a labelled matrix, and the node of each row and each column, or -1.

    A column belongs to the row with its label, or else to one that differs only in case or form.
    """
    only_rows = {plain_label(label): label for label in sorted(set(rows) - set(columns), key=str)}
    twins = {x: only_rows.get(plain_label(x), x) for x in set(columns) - set(rows)}
    for label in filter(twins.__contains__, columns):
        is_same = spelling(twins[label]).casefold() == spelling(label).casefold()
        if not is_same:
            raise InputError(labels_differ(twins[label], label))
    if len(set(twins.values())) == len(twins):
        columns = [twins.get(label, label) for label in columns]
    names = [name for name in dict.fromkeys(rows + columns) if name not in without]
    place = {name: number for number, name in enumerate(names)}
    return names, *(np.array([place.get(k, -1) for k in side], int) for side in (rows, columns))
