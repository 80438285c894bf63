"""Python values as the ends and the weights of edges."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import listed, warn
from cyclemod.cycles.network import name_array
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.tables.columns import choose_weight
from cyclemod.options import UNWEIGHTED, NetworkOptions

#: Numeric attributes that drawing programs and writers add, and that are never weights.
_DECORATION = {"x", "y", "r", "g", "b", "size", "width", "penwidth", "start", "end", "color"}


class Changing(tuple[Any, ...]):
    """The values that one attribute takes at different times."""


def real_numbers(values: Any, complaint: str, dimensions: int | None = None) -> Floats:
    with suppress(TypeError, ValueError, OverflowError):
        if not np.iscomplexobj(values):
            numbers = np.array(values, np.float64)
            if dimensions in (None, numbers.ndim):
                return numbers
    raise InputError(complaint)


def edge_numbers(values: Any, what: str) -> Floats:
    return real_numbers(values, f"{what} must hold one real number for each edge", 1)


def between(sources: Any, targets: Any, weights: Floats, notes: list[str]) -> Edges:
    """Return the edges whose ends are given by their labels."""
    try:
        codes, names = pd.factorize(np.concatenate([name_array(sources), name_array(targets)]))
    except TypeError:
        raise InputError("node labels must be hashable") from None
    if (codes < 0).any():
        raise InputError(f"edge number {codes.argmin() % len(sources) + 1} lacks an end")
    return Edges(names, codes[: len(sources)], codes[len(sources) :], weights, notes)


def by_attribute(records: Sequence[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    """Return each attribute's values, with None where a record lacks it."""
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): [record.get(key) for record in records] for key in keys}


def _is_numeric(values: Sequence[Any]) -> bool:
    kinds = {type(v[0] if isinstance(v, Changing) else v) for v in values if v is not None}
    return all(issubclass(kind, Number) and kind is not bool for kind in kinds)


def _weight_attribute(attributes: Mapping[str, Sequence[Any]]) -> str:
    names = [
        name
        for name, values in attributes.items()
        if name.lower() not in _DECORATION and any(value is not None for value in values)
    ]
    numeric = [number for number, name in enumerate(names) if _is_numeric(attributes[name])]
    chosen = choose_weight(names, numeric, list(range(len(names))))
    return UNWEIGHTED if chosen is None else names[chosen]


def attribute_weights(
    attributes: Mapping[str, Sequence[Any]], count: int, options: NetworkOptions
) -> tuple[Floats, str]:
    """Choose the weights among the edges' attributes, and say which they are."""
    name = _weight_attribute(attributes) if options.weight is None else options.weight
    if name == UNWEIGHTED:
        return np.ones(count), "each edge has weight 1."
    if name not in attributes:
        known = listed(list(attributes)) or "none"
        raise InputError(f"no edge has the attribute {name!r}; they have {known}")
    values = attributes[name]
    if any(isinstance(value, Changing) for value in values):
        raise InputError(
            f"the attribute {name!r} changes in time, and an edge needs one weight; export one "
            f"moment or a total, name another with --weight, or pass --weight {UNWEIGHTED}"
        )
    filled = [1 if value is None else value for value in values]
    weights = edge_numbers(filled, f"the attribute {name!r}")
    if missing := sum(value is None for value in values):
        warn(
            f"{missing:,} of {count:,} edges lack the attribute {name!r}, and were given weight 1."
        )
    return weights, f"weights from the attribute {name!r}."
