"""HTML pages from the templates under workflow/lib. Everything that is filled in is escaped."""

from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

_FOLDERS = sorted({path.parent for path in Path(__file__).parents[1].rglob("*.html")})


def render(template: str, **values: Any) -> str:
    pages = Environment(
        loader=FileSystemLoader(_FOLDERS), autoescape=True, undefined=StrictUndefined
    )
    pages.filters["number"] = _number
    return pages.get_template(template).render(**values)


def _number(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.3g}".replace("inf", "∞")


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
