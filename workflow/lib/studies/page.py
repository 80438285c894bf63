"""A study's page: its picture, its scores summed up over the seeds, and whose data it used."""

from base64 import b64encode
from typing import Any

import pandas as pd

from common.pages import records, render
from common.settings import Settings
from studies.summaries import is_sweep, means_table, shown_figures, summary_table

#: Decimals that are kept. Else rounding errors, and -0, would pass for results.
_DECIMALS = 9


def _by_steps(scores: pd.DataFrame) -> dict[Any, Any]:
    table = scores.groupby(["input", "steps", "method"], sort=False).agg(
        answers=("modules", "count"),
        modules=("modules", "median"),
        ami=("ami", "mean"),
        lowest=("ami", "min"),
        highest=("ami", "max"),
        agreement=("agreement", "mean"),
        qbar=("qbar", "mean"),
    )
    inputs = (table.round(_DECIMALS) + 0.0).reset_index().groupby("input", sort=False)
    return {name: (records(rows), rows["ami"].notna().any()) for name, rows in inputs}


def _by_figure(scores: pd.DataFrame) -> dict[str, Any]:
    """Return for each figure the methods that have it, and a row of their means for each input."""
    means, tables = means_table(scores), {}
    for figure in shown_figures(means):
        own = means[means["figure"] == figure]
        table = own.pivot_table("mean", "input", "method", sort=False).round(_DECIMALS) + 0.0
        columns = {"Input": "input"} | {method: k for k, method in enumerate(table)}
        tables[figure] = (
            records(table.set_axis(range(table.shape[1]), axis=1).reset_index()),
            columns,
        )
    return tables


def study_page(name: str, scores: pd.DataFrame, picture: bytes, credits: Settings) -> str:
    errors = scores.reindex(columns=["input", "method", "error"]).dropna().value_counts(sort=False)
    blank = {"data_source": "", "credit": ""}
    return render(
        "study.html",
        title=f"Study: {name}",
        picture=b64encode(picture).decode(),
        overall=records(summary_table(scores)),
        figures=_by_figure(scores),
        sweeps=_by_steps(scores) if is_sweep(scores) else {},
        errors=records(errors.reset_index()),
        sources=[blank | about | {"input": key} for key, about in credits["sources"].items()],
        skipped=credits["skipped"],
    )
