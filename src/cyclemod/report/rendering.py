"""HTML pages from the templates beside this file. Everything that is filled in is escaped."""

from typing import Any

import pandas as pd
from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined


def render(template: str, *loaders: BaseLoader, **values: Any) -> str:
    """Fill in one of our templates, or one that `loaders` find."""
    loader = ChoiceLoader([PackageLoader("cyclemod.report"), *loaders])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template(template).render(**values)


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
