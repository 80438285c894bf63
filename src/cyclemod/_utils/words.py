"""Numbers, lists and cycles as a sentence shows them."""

from collections.abc import Sequence
from typing import Any

#: About as many names as fit a line of a table.
_NODES_OF_CYCLE = 12


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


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
