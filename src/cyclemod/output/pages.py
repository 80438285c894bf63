"""HTML pages from the templates beside this file. Everything that is filled in is escaped."""

from typing import Any

import pandas as pd
from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined

#: About as many names as fit a line of a table.
_NODES_OF_CYCLE = 12


def render(template: str, *loaders: BaseLoader, **values: Any) -> str:
    """Fill in one of our templates, or one that `loaders` find."""
    loader = ChoiceLoader([PackageLoader("cyclemod.output"), *loaders])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template(template).render(**values)


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")


def path_text(path: list[Any]) -> str:
    """Return a cycle as a → b → a, cut short if it is long."""
    if len(path) > _NODES_OF_CYCLE:
        return " → ".join(map(str, path[:_NODES_OF_CYCLE])) + f" → … ({len(path):,} nodes)"
    return " → ".join(map(str, [*path, path[0]]))
