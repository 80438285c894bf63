"""Numbers, lists and cycles as a sentence shows them."""

import math
from collections.abc import Sequence
from typing import Any

#: About as many names as fit a line of a table.
_NODES_OF_CYCLE = 12


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def percent(share: float) -> str:
    """A small share keeps two digits, and none is rounded to all.

    >>> percent(0.5), percent(1.0), percent(0.9996), percent(0.0123), percent(0.0005)
    ('50%', '100%', '99.96%', '1.2%', '0.05%')
    """
    rest = min(10 * (1 - share), share) if share > 0.995 or share < 0.1 else 0
    places = math.ceil(-math.log10(10 * rest)) if rest > 1e-11 else 0
    return f"{round(100 * share, places):.{places}f}".rstrip("0" * bool(places)).rstrip(".") + "%"


def joined(parts: Sequence[str]) -> str:
    """
    >>> joined(["a"]), joined(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def path_text(path: list[Any]) -> str:
    """Return a cycle as a → b → a, cut short if it is long."""
    if len(path) > _NODES_OF_CYCLE:
        return " → ".join(map(str, path[:_NODES_OF_CYCLE])) + f" → … ({len(path):,} nodes)"
    return " → ".join(map(str, [*path, path[0]]))
