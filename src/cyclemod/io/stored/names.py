"""Users' names for nodes and items, as JSON holds them."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from cyclemod.errors import InputError


def plain_name(name: Hashable) -> Any:
    if isinstance(name, tuple):
        return [plain_name(part) for part in name]
    if isinstance(name, np.generic):
        name = name.item()
    if not isinstance(name, str | int | float):
        raise InputError(f"only text, numbers and tuples can be saved as node names, not {name!r}")
    return name


def hashable_name(name: Any) -> Hashable:
    return tuple(map(hashable_name, name)) if isinstance(name, list) else name
