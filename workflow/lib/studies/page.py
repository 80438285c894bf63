"""A study's page: its picture, and its scores summed up over the seeds."""

from base64 import b64encode

import pandas as pd
from jinja2 import PackageLoader

from cyclemod.report.rendering import records, render
from studies.scores import summary_table


def study_page(name: str, scores: pd.DataFrame, picture: bytes) -> str:
    summary = scores.groupby(["input", "steps", "method"], sort=False).agg(
        answers=("modules", "count"),
        modules=("modules", "median"),
        ami=("ami", "mean"),
        lowest=("ami", "min"),
        highest=("ami", "max"),
        agreement=("agreement", "mean"),
        qbar=("qbar", "mean"),
    )
    summary = summary.round(9) + 0.0  # Else rounding errors, and -0, would pass for results.
    inputs = summary.reset_index().groupby("input", sort=False)
    errors = scores.reindex(columns=["input", "method", "error"]).dropna().value_counts(sort=False)
    return render(
        "study.html",
        PackageLoader("studies", ""),
        title=f"Study: {name}",
        picture=b64encode(picture).decode(),
        inputs={key: (records(rows), rows["ami"].notna().any()) for key, rows in inputs},
        overall=records(summary_table(scores)),
        errors=records(errors.reset_index()),
    )
