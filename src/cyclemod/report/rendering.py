"""HTML pages from the templates beside this file. Everything that is filled in is escaped."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values, vendored=_vendored)


@cache  # It keeps the compiled templates.
def _environment() -> Environment:
    loader = PackageLoader("cyclemod.report")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined)


def _vendored(name: str) -> Markup:
    """Its braces would be read as a template's."""
    return Markup((files("cyclemod.report") / "templates" / name).read_text(encoding="utf-8"))


class Rows(NamedTuple):
    """The first rows of a table, and how many it has."""

    shown: list[dict[Any, Any]]
    total: int

    @classmethod
    def of(cls, table: pd.DataFrame, most: int) -> "Rows":
        first = table[:most]
        return cls(records(first.astype({"node": str}) if "node" in first else first), len(table))


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
